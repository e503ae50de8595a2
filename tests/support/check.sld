;;; Checks that keep the right result beside the expression. Only a miss is printed, and the tally.

(define-library (check)
  (export expect expect-error report hidden effects note)
  (import (scheme base) (scheme write))
  (begin
    (define passed 0)

    (define (compare expression thunk wanted)
      (let ((got (guard (problem (#t (vector 'raised problem)))
                   (call-with-values thunk list))))
        (if (equal? got wanted)
            (set! passed (+ passed 1))
            (begin (write (list expression 'gave got 'not wanted))
                   (newline)))))

    ;; The expression returns these values, which are not evaluated.
    (define-syntax expect
      (syntax-rules ()
        ((_ expression value ...)
         (compare 'expression (lambda () expression) '(value ...)))))

    ;; The expression raises an error object.
    (define-syntax expect-error
      (syntax-rules ()
        ((_ expression)
         (compare 'expression
                  (lambda () (guard (problem ((error-object? problem) 'an-error)) expression))
                  '(an-error)))))

    (define (report)
      (display passed)
      (display " checks passed\n"))

    ;; Returns its argument in a way that no optimiser can see through.
    (define hidden #f)
    (set! hidden (lambda (x) x))

    (define notes '())

    (define (note x)
      (set! notes (cons x notes))
      x)

    ;; The list of what was given to `note` during the body.
    (define-syntax effects
      (syntax-rules ()
        ((_ body ...) (notes-during (lambda () body ...)))))

    (define (notes-during thunk)
      (set! notes '())
      (thunk)
      (reverse notes))))
