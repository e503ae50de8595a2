;;; Records that say how `equal?` compares them. In a program that refers to this library, the
;;; compiler puts each of its exports in the place of the namesake in `(chezscheme)`.

(define-library (cargo-scheme chez equality)
  (export record-type-equal-procedure record-type-hash-procedure record-equal-procedure
          record-hash-procedure default-record-equal-procedure default-record-hash-procedure
          (rename same? equal?) (rename hash equal-hash) (rename member-of member)
          (rename entry-of assoc) (rename without remove))
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme chez parameters)
          (cargo-scheme hashtables)
          (only (cargo-scheme lists) member assoc)
          (only (cargo-scheme r6rs records) check-record-type)
          (only (rnrs lists) remp))
  (begin
    (define (maybe-procedure? x)
      (or (not x) (procedure? x)))

    (define (default-parameter who initial)
      (checked-parameter who initial maybe-procedure? "a procedure or #f"))

    (define-parameters default-parameter
      (default-record-equal-procedure #f)
      (default-record-hash-procedure #f))

    ;;; The procedures of each type

    (define comparers (make-ephemeron-eq-hashtable))
    (define hashers (make-ephemeron-eq-hashtable))

    (define (accessor who table)
      (case-lambda
        ((type)
         (check-record-type who type)
         (hashtable-ref table type #f))
        ((type procedure)
         (check-record-type who type)
         (unless (maybe-procedure? procedure) (wrong-type who "a procedure or #f" procedure))
         (hashtable-set! table type procedure))))

    (define record-type-equal-procedure (accessor 'record-type-equal-procedure comparers))
    (define record-type-hash-procedure (accessor 'record-type-hash-procedure hashers))

    ;; The nearest of the record's types that has a procedure in `table`.
    (define (owner table record)
      (let search ((type (%record-type-of record)))
        (and type (if (hashtable-ref table type #f) type (search (record-type-parent type))))))

    (define (check-record who x)
      (unless (%record-type-of x) (wrong-type who "a record" x)))

    (define (record-equal-procedure a b)
      (check-record 'record-equal-procedure a)
      (check-record 'record-equal-procedure b)
      (let ((type (owner comparers a)))
        (and (eq? type (owner comparers b))
             (if type (hashtable-ref comparers type #f) (default-record-equal-procedure)))))

    (define (record-hash-procedure record)
      (check-record 'record-hash-procedure record)
      (let ((type (owner hashers record)))
        (if type (hashtable-ref hashers type #f) (default-record-hash-procedure))))

    ;;; Comparing and hashing

    ;; After so many objects it looks out for cycles: two that it meets again are taken to be equal.
    (define patience 1000)

    (define (same? a b)
      (define met #f)
      (define left patience)
      (define (met-before? a b)
        (cond ((fx>? left 0) (set! left (fx- left 1)) #f)
              (else (unless met (set! met (make-eq-hashtable)))
                    (let ((partners (hashtable-ref met a '())))
                      (or (pair? (memq b partners))
                          (begin (hashtable-set! met a (cons b partners)) #f))))))
      (define (compare a b)
        (cond ((eq? a b))
              ((pair? a)
               (and (pair? b)
                    (or (met-before? a b)
                        (and (compare (car a) (car b)) (compare (cdr a) (cdr b))))))
              ((vector? a)
               (and (vector? b) (or (met-before? a b) (compare (vector->list a) (vector->list b)))))
              ((box? a) (and (box? b) (or (met-before? a b) (compare (unbox a) (unbox b)))))
              ((and (%record-type-of a) (%record-type-of b) (record-equal-procedure a b))
               => (lambda (procedure) (or (met-before? a b) (and (procedure a b compare) #t))))
              (else (equal? a b))))
      (compare a b))

    (define (hash x)
      (define left 64)
      (define (mix a b) (bitwise-and (+ (* a 31) b) #x3fffffffffffff))
      (define (visit x)
        (set! left (fx- left 1))
        (cond ((fx<? left 0) 0)
              ((pair? x) (let ((first (visit (car x)))) (mix (mix 1 first) (visit (cdr x)))))
              ((vector? x) (mix 2 (visit (vector->list x 0 (min (vector-length x) left)))))
              ((box? x) (mix 3 (visit (unbox x))))
              ((and (%record-type-of x) (record-hash-procedure x))
               => (lambda (procedure)
                    (let ((result (procedure x visit)))
                      (check-natural 'equal-hash result)
                      (mix 4 result))))
              (else (equal-hash x))))
      (visit x))

    (define member-of
      (case-lambda
        ((x items) (member x items same?))
        ((x items compare) (member x items compare))))

    (define entry-of
      (case-lambda
        ((x entries) (assoc x entries same?))
        ((x entries compare) (assoc x entries compare))))

    (define (without x items)
      (remp (lambda (item) (same? x item)) items))))
