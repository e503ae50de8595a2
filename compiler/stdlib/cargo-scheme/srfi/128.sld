;;; SRFI 128: comparators.

(define-library (cargo-scheme srfi 128)
  (export comparator? comparator-ordered? comparator-hashable?
          make-comparator make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt
          make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (rename (cargo-scheme srfi-128 default-order) (hash-bound bound)))
  (begin
    ;; `less?` and `hash` may be #f.
    (define-record-type comparator
      (new-comparator member? same? less? hash)
      comparator?
      (member? stored-type-test)
      (same? stored-equality)
      (less? stored-ordering)
      (hash stored-hash))

    (define (checked who x)
      (if (comparator? x) x (wrong-type who "a comparator" x)))

    (define (type-test who comparator)
      (stored-type-test (checked who comparator)))

    (define (equality who comparator)
      (stored-equality (checked who comparator)))

    (define (ordering who comparator)
      (or (stored-ordering (checked who comparator))
          (lambda (a b) (wrong-type who "a comparator with an ordering" comparator))))

    (define (hash-function who comparator)
      (or (stored-hash (checked who comparator))
          (lambda (x) (wrong-type who "a comparator with a hash function" comparator))))

    ;;; Accessors and invokers

    (define (comparator-ordered? comparator)
      (procedure? (stored-ordering (checked 'comparator-ordered? comparator))))

    (define (comparator-hashable? comparator)
      (procedure? (stored-hash (checked 'comparator-hashable? comparator))))

    (define (comparator-type-test-predicate comparator)
      (type-test 'comparator-type-test-predicate comparator))

    (define (comparator-equality-predicate comparator)
      (equality 'comparator-equality-predicate comparator))

    (define (comparator-ordering-predicate comparator)
      (ordering 'comparator-ordering-predicate comparator))

    (define (comparator-hash-function comparator)
      (hash-function 'comparator-hash-function comparator))

    (define (comparator-test-type comparator x)
      ((type-test 'comparator-test-type comparator) x))

    (define (comparator-check-type comparator x)
      (if ((type-test 'comparator-check-type comparator) x)
          #t
          (wrong-type 'comparator-check-type "an object of the comparator's type" x)))

    (define (comparator-hash comparator x)
      ((hash-function 'comparator-hash comparator) x))

    ;;; Comparisons

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ (name comparator a b) test)
         (define name
           (case-lambda
             ((comparator a b) test)
             ((comparator a b . more)
              (let loop ((a a) (b b) (more more))
                (and (name comparator a b)
                     (or (null? more) (loop b (car more) (cdr more)))))))))))

    (define-comparison (=? comparator a b) ((equality '=? comparator) a b))
    (define-comparison (<? comparator a b) ((ordering '<? comparator) a b))
    (define-comparison (>? comparator a b) ((ordering '>? comparator) b a))
    (define-comparison (<=? comparator a b) (not ((ordering '<=? comparator) b a)))
    (define-comparison (>=? comparator a b) (not ((ordering '>=? comparator) a b)))

    (define (compare comparator a b)
      (cond (((ordering 'comparator-if<=> comparator) a b) -1)
            (((stored-equality comparator) a b) 0)
            (else 1)))

    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ a b less equal greater)
         (case (default-compare a b) ((-1) less) ((0) equal) (else greater)))
        ((_ comparator a b less equal greater)
         (case (compare comparator a b) ((-1) less) ((0) equal) (else greater)))))

    ;;; Constructors

    ;; Much portable code passes #t, as SRFI 114 let it: for any type, and for the ordering's equality.
    (define (make-comparator member? same? less? hash)
      (unless (eq? member? #t) (check-procedure 'make-comparator member?))
      (unless (and (eq? same? #t) less?) (check-procedure 'make-comparator same?))
      (when less? (check-procedure 'make-comparator less?))
      (when hash (check-procedure 'make-comparator hash))
      (new-comparator (if (eq? member? #t) (lambda (x) #t) member?)
                      (if (eq? same? #t) (lambda (a b) (not (or (less? a b) (less? b a)))) same?)
                      less?
                      hash))

    ;; Binds the four procedures of a comparator.
    (define-syntax with-parts
      (syntax-rules ()
        ((_ (who comparator (member? same? less? hash)) body)
         (let* ((member? (type-test who comparator))
                (same? (stored-equality comparator))
                (less? (stored-ordering comparator))
                (hash (stored-hash comparator)))
           body))))

    (define (make-pair-comparator cars cdrs)
      (with-parts ('make-pair-comparator cars (car? car=? car<? car-hash))
        (with-parts ('make-pair-comparator cdrs (cdr? cdr=? cdr<? cdr-hash))
          (new-comparator
           (lambda (x) (and (pair? x) (car? (car x)) (cdr? (cdr x))))
           (lambda (a b) (and (car=? (car a) (car b)) (cdr=? (cdr a) (cdr b))))
           (and car<? cdr<?
                (lambda (a b)
                  (if (car=? (car a) (car b)) (cdr<? (cdr a) (cdr b)) (car<? (car a) (car b)))))
           (and car-hash cdr-hash
                (lambda (x)
                  (combine-hashes (combine-hashes 0 (car-hash (car x))) (cdr-hash (cdr x)))))))))

    (define (make-list-comparator elements sequence? empty? head tail)
      (check-procedure 'make-list-comparator sequence?)
      (check-procedure 'make-list-comparator empty?)
      (check-procedure 'make-list-comparator head)
      (check-procedure 'make-list-comparator tail)
      (with-parts ('make-list-comparator elements (element? same? less? hash))
        (letrec ((all-elements? (lambda (xs)
                                  (or (empty? xs)
                                      (and (element? (head xs)) (all-elements? (tail xs))))))
                 (list=? (lambda (xs ys)
                           (if (or (empty? xs) (empty? ys))
                               (and (empty? xs) (empty? ys))
                               (and (same? (head xs) (head ys)) (list=? (tail xs) (tail ys))))))
                 (list<? (lambda (xs ys)
                           (cond ((empty? ys) #f)
                                 ((empty? xs) #t)
                                 ((same? (head xs) (head ys)) (list<? (tail xs) (tail ys)))
                                 (else (less? (head xs) (head ys))))))
                 (list-hash (lambda (xs)
                              (do ((xs xs (tail xs)) (sum 0 (combine-hashes sum (hash (head xs)))))
                                  ((empty? xs) sum)))))
          (new-comparator (lambda (x) (and (sequence? x) (all-elements? x)))
                          list=?
                          (and less? list<?)
                          (and hash list-hash)))))

    (define (make-vector-comparator elements sequence? size ref)
      ;; The first index at which `test` is false, or #f.
      (define (first-failure count test)
        (let loop ((index 0))
          (and (< index count) (if (test index) (loop (+ index 1)) index))))
      (define (first-difference same? xs ys)
        (first-failure (size xs) (lambda (index) (same? (ref xs index) (ref ys index)))))
      (check-procedure 'make-vector-comparator sequence?)
      (check-procedure 'make-vector-comparator size)
      (check-procedure 'make-vector-comparator ref)
      (with-parts ('make-vector-comparator elements (element? same? less? hash))
        (new-comparator
         (lambda (x)
           (and (sequence? x)
                (not (first-failure (size x) (lambda (index) (element? (ref x index)))))))
         (lambda (xs ys) (and (= (size xs) (size ys)) (not (first-difference same? xs ys))))
         (and less?
              (lambda (xs ys)
                (if (= (size xs) (size ys))
                    (let ((index (first-difference same? xs ys)))
                      (and index (less? (ref xs index) (ref ys index))))
                    (< (size xs) (size ys)))))
         (and hash
              (lambda (xs)
                (let ((count (size xs)))
                  (do ((index 0 (+ index 1)) (sum 0 (combine-hashes sum (hash (ref xs index)))))
                      ((= index count) sum))))))))

    ;;; Comparators of all objects

    (define (anything? x) #t)

    (define (universal-comparator same?)
      (new-comparator anything? same? (refined-ordering same?) default-hash))

    (define (make-eq-comparator) (universal-comparator eq?))
    (define (make-eqv-comparator) (universal-comparator eqv?))
    (define (make-equal-comparator) (universal-comparator equal?))

    (define (make-default-comparator)
      (new-comparator anything? default=? default<? default-hash))

    (define (comparator-register-default! comparator)
      (register-type! (type-test 'comparator-register-default! comparator)
                      (stored-equality comparator)
                      (comparator-ordering-predicate comparator)
                      (comparator-hash-function comparator)))

    ;;; Bounds and salt

    (define chosen-salt #f)

    (define (salt)
      (unless chosen-salt (set! chosen-salt (modulo (equal-hash (current-second)) bound)))
      chosen-salt)

    (define-syntax hash-bound (syntax-rules () ((_) bound)))
    (define-syntax hash-salt (syntax-rules () ((_) (salt))))))
