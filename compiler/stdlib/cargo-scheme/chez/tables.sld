;;; Chez Scheme's other uses of hashtables: by their sort, by its old names, and as property lists.

(define-library (cargo-scheme chez tables)
  (export eq-hashtable? eq-hashtable-ref eq-hashtable-set! eq-hashtable-delete!
          eq-hashtable-contains? eq-hashtable-update! eq-hashtable-cell eq-hashtable-weak?
          eq-hashtable-ephemeron? symbol-hashtable? symbol-hashtable-ref symbol-hashtable-set!
          symbol-hashtable-delete! symbol-hashtable-contains? symbol-hashtable-update!
          symbol-hashtable-cell make-hash-table (rename eq-hashtable? hash-table?)
          (rename eq-hashtable-ref get-hash-table) (rename eq-hashtable-set! put-hash-table!)
          (rename eq-hashtable-delete! remove-hash-table!) hash-table-map hash-table-for-each
          putprop getprop remprop property-list)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme hashtables)
          (only (rnrs base) for-each map)
          (only (rnrs lists) fold-right remp))
  (begin
    (define (eq-hashtable? x)
      (and (hashtable? x)
           (not (hashtable-hash-function x))
           (eq? (hashtable-equivalence-function x) eq?)))

    (define (symbol-hashtable? x)
      (and (hashtable? x) (eq? (hashtable-hash-function x) symbol-hash)))

    (define-syntax define-for-sort
      (syntax-rules ()
        ((_ is? expected (name general parameter ...) ...)
         (begin (define (name table parameter ...)
                  (unless (is? table) (wrong-type 'name expected table))
                  (general table parameter ...))
                ...))))

    (define-for-sort eq-hashtable? "an eq hashtable"
      (eq-hashtable-ref hashtable-ref key default)
      (eq-hashtable-set! hashtable-set! key value)
      (eq-hashtable-delete! hashtable-delete! key)
      (eq-hashtable-contains? hashtable-contains? key)
      (eq-hashtable-update! hashtable-update! key update default)
      (eq-hashtable-cell hashtable-cell key default)
      (eq-hashtable-weak? hashtable-weak?)
      (eq-hashtable-ephemeron? hashtable-ephemeron?)
      (hash-table-map (over-entries map) procedure)
      (hash-table-for-each (over-entries for-each) procedure))

    (define-for-sort symbol-hashtable? "a symbol hashtable"
      (symbol-hashtable-ref hashtable-ref key default)
      (symbol-hashtable-set! hashtable-set! key value)
      (symbol-hashtable-delete! hashtable-delete! key)
      (symbol-hashtable-contains? hashtable-contains? key)
      (symbol-hashtable-update! hashtable-update! key update default)
      (symbol-hashtable-cell hashtable-cell key default))

    (define (over-entries walk)
      (lambda (table procedure)
        (let-values (((keys contents) (hashtable-entries table)))
          (walk procedure (vector->list keys) (vector->list contents)))))

    (define make-hash-table
      (case-lambda
        (() (make-eq-hashtable))
        ((weak?) (if weak? (make-weak-eq-hashtable) (make-eq-hashtable)))))

    ;;; Property lists

    ;; Each symbol's association list. The store lets go of a gensym that nothing holds or can name.
    (define properties (%make-table 'eq? 0 'symbolic))

    (define (properties-of who symbol)
      (check-symbol who symbol)
      (%table-ref properties symbol '()))

    (define getprop
      (case-lambda
        ((symbol key) (getprop symbol key #f))
        ((symbol key default)
         (let ((entry (assq key (properties-of 'getprop symbol))))
           (if entry (cdr entry) default)))))

    (define (putprop symbol key value)
      (let* ((entries (properties-of 'putprop symbol)) (entry (assq key entries)))
        (if entry
            (set-cdr! entry value)
            (%table-set! properties symbol (cons (cons key value) entries)))))

    (define (remprop symbol key)
      (let ((others (remp (lambda (entry) (eq? (car entry) key)) (properties-of 'remprop symbol))))
        (if (null? others)
            (%table-delete! properties symbol)
            (%table-set! properties symbol others))))

    (define (property-list symbol)
      (fold-right (lambda (entry rest) (cons* (car entry) (cdr entry) rest))
                  '()
                  (properties-of 'property-list symbol)))))
