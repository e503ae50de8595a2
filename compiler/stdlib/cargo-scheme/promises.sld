;;; Promises. Forcing a chain of `delay-force` takes constant space.

(define-library (cargo-scheme promises)
  (export delay delay-force force make-promise promise?)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    ;; A state is a pair, which all the promises of a chain come to share:
    ;;   (ready . value)
    ;;   (delayed . thunk), whose result is the value
    ;;   (chained . thunk), whose result is a promise of the value
    (define-record-type promise
      (promise-in state)
      promise?
      (state promise-state set-promise-state!))

    (define-syntax delay
      (syntax-rules ()
        ((_ expression) (promise-in (cons 'delayed (lambda () expression))))))

    (define-syntax delay-force
      (syntax-rules ()
        ((_ expression) (promise-in (cons 'chained (lambda () expression))))))

    (define (make-promise x)
      (if (promise? x) x (promise-in (cons 'ready x))))

    (define (force x)
      (if (promise? x)
          (let ((state (promise-state x)))
            (if (eq? (car state) 'ready) (cdr state) (advance x (car state) (cdr state))))
          x))

    (define (advance pending stage thunk)
      (let* ((result (thunk))
             (state (promise-state pending)))
        ;; The thunk may have forced this very promise, and the first value stands.
        (cond ((eq? (car state) 'ready))
              ((eq? stage 'delayed)
               (set-car! state 'ready)
               (set-cdr! state result))
              ((promise? result)
               (set-car! state (car (promise-state result)))
               (set-cdr! state (cdr (promise-state result)))
               (set-promise-state! result state))
              (else (wrong-type 'delay-force "a promise" result)))
        (force pending)))))
