;;; Merges rows of steps into a tree of tests, in which no step is written twice.
;;;
;;; A row is what one clause does, in order. Each step is one of:
;;;
;;; - a test, which rows share;
;;; - a place, which must be computed now;
;;; - a procedure that makes any other code, from a scope, the code for failure and `next`. That
;;;   makes the code for the rest of the row, from a scope. Every row ends in such a step.
;;;
;;; Failure is a tail call of a local procedure, which the compiler turns into a jump.

(define-library (cargo-scheme match rows)
  (export make-test literal-test rows->code with-label)
  (import (cargo-scheme primitives) (cargo-scheme lists) (cargo-scheme match places))
  (begin
    ;;; Tests

    ;; `code` tests the first of `places`. Tests of one place with the same key have the same
    ;; result. `kinds` lists the kinds of value that may pass, or is #f if any may.
    (define-record-type <test>
      (make-test places key kinds code)
      test?
      (places test-places)
      (key test-key)
      (kinds test-kinds)
      (code test-code))

    ;; The kind of an atom is a list of that atom. The others are `pair`, `vector` and `record`.
    (define (kind-of datum)
      (cond ((pair? datum) 'pair)
            ((vector? datum) 'vector)
            ((%record-type-of datum) 'record)
            (else (list datum))))

    ;; Whether `place` holds one of `literals`.
    (define (literal-test place literals)
      (define (comparison literal datum)
        (with-syntax ((x (place-variable place)) (literal literal))
          (cond ((null? datum) #'(null? x))
                ((or (symbol? datum) (boolean? datum) (char? datum) (fixnum? datum))
                 #'(eq? x 'literal))
                ((number? datum) #'(eqv? x 'literal))
                (else #'(equal? x 'literal)))))
      (let ((data (map syntax->datum literals)))
        (make-test (list place) (list 'literal data) (map kind-of data)
                   #`(or #,@(map comparison literals data)))))

    (define (of-one-place? test step)
      (and (test? step) (eq? (car (test-places test)) (car (test-places step)))))

    (define (same-test? test step)
      (and (of-one-place? test step) (same-key? (test-key test) (test-key step))))

    (define (excludes? test step)
      (and (of-one-place? test step)
           (test-kinds test)
           (test-kinds step)
           (not (find-tail 'match (lambda (kind) (member kind (test-kinds step)))
                           (test-kinds test)))))

    ;;; Rows

    ;; Code that takes the first of `rows` whose steps all succeed, and otherwise is `fail`.
    (define (rows->code rows scope fail)
      (let ((step (and (pair? rows) (caar rows))))
        (cond ((not step) fail)
              ((test? step)
               (with-places (test-places step) scope
                 (lambda (scope) (branch step rows scope fail))))
              ((place? step)
               (let ((rows (map (lambda (row) (if (eq? (car row) step) (cdr row) row)) rows)))
                 (with-places (list step) scope (lambda (scope) (rows->code rows scope fail)))))
              (else
               (falling-back-on (cdr rows) scope fail
                 (lambda (fail)
                   (step scope fail
                         (lambda (scope) (rows->code (list (cdar rows)) scope fail)))))))))

    ;; A row that begins with `test` goes to one branch, and one that cannot pass it to the other.
    ;; From the first row that would have to be in both, the rows are what both fall back on.
    (define (branch test rows scope fail)
      (let sort ((rest (cdr rows)) (passing (list (cdar rows))) (failing '()))
        (cond ((and (pair? rest) (same-test? test (caar rest)))
               (sort (cdr rest) (cons (cdar rest) passing) failing))
              ((and (pair? rest) (excludes? test (caar rest)))
               (sort (cdr rest) passing (cons (car rest) failing)))
              (else
               (falling-back-on rest scope fail
                 (lambda (fail)
                   #`(if #,(test-code test)
                         #,(rows->code (reverse passing) scope fail)
                         #,(rows->code (reverse failing) scope fail))))))))

    ;; The code that `make-body` makes of a failure that tries `rows`.
    (define (falling-back-on rows scope fail make-body)
      (if (null? rows)
          (make-body fail)
          (with-label '() (rows->code rows scope fail)
            (lambda (retry) (make-body #`(#,retry))))))

    ;; The code that `make-body` makes of the name of a procedure. The `begin` keeps the procedure
    ;; anonymous, so backtraces name the user's own procedure for the code inside.
    (define (with-label parameters code make-body)
      (let ((label (temporary)))
        #`(let ((#,label (begin (lambda #,parameters #,code))))
            #,(make-body label))))))
