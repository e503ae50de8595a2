;;; SRFI 125: intermediate hash tables.

(define-library (cargo-scheme srfi 125)
  (export make-hash-table hash-table hash-table-unfold alist->hash-table
          hash-table? hash-table-contains? hash-table-exists? hash-table-empty? hash-table=?
          hash-table-mutable? hash-table-ref hash-table-ref/default
          hash-table-set! hash-table-delete! hash-table-intern! hash-table-update!
          hash-table-update!/default hash-table-pop! hash-table-clear!
          hash-table-size hash-table-keys hash-table-values hash-table-entries hash-table-find
          hash-table-count hash-table-map hash-table-for-each hash-table-walk hash-table-map!
          hash-table-map->list hash-table-fold hash-table-prune!
          hash-table-copy hash-table-empty-copy hash-table->alist
          hash-table-union! hash-table-merge! hash-table-intersection! hash-table-difference!
          hash-table-xor!
          hash string-hash string-ci-hash hash-by-identity
          hash-table-equivalence-function hash-table-hash-function)
  (import (scheme base)
          (scheme case-lambda)
          (only (srfi 128)
                comparator? comparator-hashable? comparator-equality-predicate
                comparator-hash-function)
          (cargo-scheme checks)
          (cargo-scheme hashtables)
          (only (cargo-scheme primitives) string-hash string-ci-hash)
          (cargo-scheme srfi-69 tables))
  (begin
    ;;; Making tables

    ;; `keys` is a comparator or an equivalence.
    (define (table-for who keys arguments)
      (cond ((procedure? keys) (new-table who keys arguments #f))
            ((comparator? keys)
             (new-table who
                        (comparator-equality-predicate keys)
                        (if (comparator-hashable? keys)
                            (cons (comparator-hash-function keys) arguments)
                            arguments)
                        #f))
            (else (wrong-type who "a comparator or a procedure" keys))))

    (define (make-hash-table keys . arguments)
      (table-for 'make-hash-table keys arguments))

    (define (alist->hash-table entries keys . arguments)
      (fill-from-alist! (table-for 'alist->hash-table keys arguments) entries))

    (define (hash-table keys . entries)
      (when (odd? (length entries)) (wrong-type 'hash-table "a value for each key" entries))
      (let ((table (table-for 'hash-table keys '())))
        (apply hash-table-set! table entries)
        (when (< (* 2 (hashtable-size table)) (length entries))
          (wrong-type 'hash-table "each key only once" entries))
        (hashtable-copy table #f)))

    (define (hash-table-unfold stop? entry-of next seed keys . arguments)
      (check-procedure 'hash-table-unfold stop?)
      (check-procedure 'hash-table-unfold entry-of)
      (check-procedure 'hash-table-unfold next)
      (do ((table (table-for 'hash-table-unfold keys arguments)) (state seed (next state)))
          ((stop? state) table)
        (let-values (((key value) (entry-of state)))
          (hashtable-set! table key value))))

    (define hash-table-copy
      (case-lambda
        ((table) (hash-table-copy table #f))
        ((table mutable?)
         (check-table 'hash-table-copy table)
         (hashtable-copy table mutable?))))

    (define (hash-table-empty-copy table)
      (check-table 'hash-table-empty-copy table)
      (hashtable-empty-copy table))

    ;;; Entries

    (define (hash-table-contains? table key)
      (check-table 'hash-table-contains? table)
      (hashtable-contains? table key))

    (define (hash-table-intern! table key failure)
      (check-mutable 'hash-table-intern! table)
      (check-procedure 'hash-table-intern! failure)
      (let ((value (hashtable-ref table key absent)))
        (if (eq? value absent)
            (let ((value (failure)))
              (hashtable-set! table key value)
              value)
            value)))

    (define (hash-table-pop! table)
      (check-mutable 'hash-table-pop! table)
      (let ((keys (hashtable-keys table 1)))
        (when (= (vector-length keys) 0)
          (wrong-type 'hash-table-pop! "a hash table that is not empty" table))
        (let* ((key (vector-ref keys 0))
               (value (hashtable-ref table key #f)))
          (hashtable-delete! table key)
          (values key value))))

    ;;; Whole tables

    (define (hash-table-empty? table)
      (check-table 'hash-table-empty? table)
      (= (hashtable-size table) 0))

    (define (hash-table-mutable? table)
      (check-table 'hash-table-mutable? table)
      (hashtable-mutable? table))

    (define (hash-table-clear! table)
      (check-mutable 'hash-table-clear! table)
      (hashtable-clear! table))

    (define (hash-table-entries table)
      (check-table 'hash-table-entries table)
      (let-values (((keys contents) (hashtable-entries table)))
        (values (vector->list keys) (vector->list contents))))

    ;; It lists twice as many entries each time, so an early match costs little. It holds on to the
    ;; keys that it has `seen`, so that they stay the first of a weak table too.
    (define (any-entry matches? table)
      (let list-more ((seen '#()) (most 4))
        (let-values (((keys contents) (hashtable-entries table most)))
          (let loop ((index (vector-length seen)))
            (if (< index (vector-length keys))
                (or (matches? (vector-ref keys index) (vector-ref contents index))
                    (loop (+ index 1)))
                (and (= index most) (list-more keys (* 2 most))))))))

    (define (hash-table=? comparator table other)
      (unless (comparator? comparator) (wrong-type 'hash-table=? "a comparator" comparator))
      (check-table 'hash-table=? table)
      (check-table 'hash-table=? other)
      (let ((same? (comparator-equality-predicate comparator)))
        (define (differs? key value)
          (let ((other-value (hashtable-ref other key absent)))
            (or (eq? other-value absent) (not (same? value other-value)))))
        (and (= (hashtable-size table) (hashtable-size other))
             (not (any-entry differs? table)))))

    ;;; Traversals

    (define-syntax define-traversal
      (syntax-rules ()
        ((_ (name f table parameter ...) check body ...)
         (define (name f table parameter ...)
           (check-procedure 'name f)
           (check 'name table)
           body ...))))

    (define-traversal (hash-table-find matches? table failure) check-table
      (check-procedure 'hash-table-find failure)
      (or (any-entry matches? table) (failure)))

    (define-traversal (hash-table-count matches? table) check-table
      (fold-entries (lambda (key value count) (if (matches? key value) (+ count 1) count)) 0 table))

    (define-traversal (hash-table-for-each visit table) check-table
      (for-each-entry visit table))

    (define-traversal (hash-table-map->list f table) check-table
      (reverse (fold-entries (lambda (key value rest) (cons (f key value) rest)) '() table)))

    (define-traversal (hash-table-map! f table) check-mutable
      (for-each-entry (lambda (key value) (hashtable-set! table key (f key value))) table))

    (define-traversal (hash-table-prune! matches? table) check-mutable
      (for-each-entry (lambda (key value) (when (matches? key value) (hashtable-delete! table key)))
                      table))

    (define (map-into! result f table)
      (check-procedure 'hash-table-map f)
      (for-each-entry (lambda (key value) (hashtable-set! result key (f value))) table)
      result)

    ;; Without a comparator, the new table compares keys as the old one does.
    (define hash-table-map
      (case-lambda
        ((f table)
         (check-table 'hash-table-map table)
         (map-into! (hashtable-copy table #t) f table))
        ((f keys table)
         (check-table 'hash-table-map table)
         (map-into! (table-for 'hash-table-map keys '()) f table))))

    ;;; Tables as sets

    (define (smaller table other)
      (if (< (hashtable-size table) (hashtable-size other)) table other))

    ;; Evaluates `step` for each entry of `walked`, which is one of the two tables.
    (define-syntax define-set-operation
      (syntax-rules ()
        ((_ (name table other) (key value walked) step)
         (define (name table other)
           (check-mutable 'name table)
           (check-table 'name other)
           (for-each-entry (lambda (key value) step) walked)
           table))))

    (define-set-operation (hash-table-union! table other) (key value other)
      (unless (hashtable-contains? table key) (hashtable-set! table key value)))

    (define-set-operation (hash-table-merge! table other) (key value other)
      (unless (hashtable-contains? table key) (hashtable-set! table key value)))

    (define-set-operation (hash-table-intersection! table other) (key value table)
      (unless (hashtable-contains? other key) (hashtable-delete! table key)))

    (define-set-operation (hash-table-difference! table other) (key value (smaller table other))
      (when (hashtable-contains? other key) (hashtable-delete! table key)))

    (define-set-operation (hash-table-xor! table other) (key value other)
      (if (hashtable-contains? table key)
          (hashtable-delete! table key)
          (hashtable-set! table key value)))))
