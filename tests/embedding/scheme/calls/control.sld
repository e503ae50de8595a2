;;; Procedures that fail, loop, print and call back.

(define-library (calls control)
  (export fail first-of quit spin count-to hoard depth say call catch escape-through capture
          resume guarded-spin place at-place sum-calls two-tickets)
  (import (scheme base) (scheme write) (scheme process-context) (shared tickets))
  (begin
    (define (fail payload) (raise payload))

    (define (first-of items)
      (list (car items)))

    (define (quit status) (exit status))
    (define (spin) (spin))
    (define (guarded-spin) (guard (problem (#t 'caught)) (spin)))
    (define (count-to n) (do ((i 0 (+ i 1))) ((= i n) i)))
    (define (hoard) (let loop ((all '())) (loop (cons (make-vector 100) all))))
    (define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))

    (define (say text)
      (display text)
      (display "aside" (current-error-port)))

    (define (call procedure . arguments) (apply procedure arguments))

    (define (catch thunk)
      (guard (problem ((error-object? problem) (error-object-message problem))
                      (else problem))
        (thunk)))

    (define (escape-through procedure)
      (call/cc (lambda (k) (procedure k) 'returned)))

    (define captured #f)
    (define (capture) (call/cc (lambda (k) (set! captured k) 'first)))
    (define (resume) (captured 'again))

    (define current-place (make-parameter 'outside))
    (define (place) (current-place))
    (define (at-place name thunk) (parameterize ((current-place name)) (thunk)))

    (define (sum-calls procedure n)
      (do ((i 0 (+ i 1)) (sum 0 (procedure sum i))) ((= i n) sum)))

    (define (two-tickets) (twice (take-ticket!)))))
