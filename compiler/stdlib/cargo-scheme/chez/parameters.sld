;;; The kinds of parameter that Chez Scheme has many of.

(define-library (cargo-scheme chez parameters)
  (export checked-parameter flag-parameter procedure-parameter count-parameter limit-parameter
          define-parameters make-thread-local)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (checked-parameter who initial fits? expected)
      (%make-parameter initial (lambda (x) (if (fits? x) x (wrong-type who expected x)))))

    (define (flag-parameter who initial)
      (%make-parameter initial (lambda (x) (and x #t))))

    (define (procedure-parameter who initial)
      (checked-parameter who initial procedure? "a procedure"))

    (define (count? x)
      (and (fixnum? x) (fx>=? x 0)))

    (define (count-parameter who initial)
      (checked-parameter who initial count? "a count"))

    ;; #f is no limit.
    (define (limit-parameter who initial)
      (checked-parameter who initial (lambda (x) (or (not x) (count? x))) "a count or #f"))

    ;; As a parameter, but a new thread starts with `initial`, and not with its maker's value.
    (define (make-thread-local initial)
      (let ((cell (%make-parameter (cons #f initial) #f)))
        (case-lambda
          (() (let ((entry (cell))) (if (eq? (car entry) (%thread-number)) (cdr entry) initial)))
          ((value) (cell (cons (%thread-number) value))))))

    (define-syntax define-parameters
      (syntax-rules ()
        ((_ make (name initial) ...) (begin (define name (make 'name initial)) ...))))))
