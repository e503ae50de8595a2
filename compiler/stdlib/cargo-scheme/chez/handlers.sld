;;; What a program can put in the place of exiting, and of reporting what nothing has caught.

(define-library (cargo-scheme chez handlers)
  (export (rename exit-by-handler exit) exit-handler reset reset-handler abort abort-handler break
          break-handler base-exception-handler default-exception-handler create-exception-state
          current-exception-state)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme chez parameters)
          (only (cargo-scheme chez errors) display-condition)
          (only (cargo-scheme chez ports) console-error-port)
          (only (cargo-scheme control) dynamic-wind exit)
          (only (cargo-scheme r6rs conditions) serious-condition?))
  (begin
    (define (report c)
      (let ((port (console-error-port)))
        (display-condition c port)
        (newline port)
        (flush-output-port port)))

    (define-parameters procedure-parameter
      (exit-handler (lambda statuses (if (null? statuses) (exit) (exit (car statuses)))))
      (abort-handler (lambda statuses (%exit (if (null? statuses) 255 (car statuses)))))
      (break-handler
       ;; There is no debugger to enter, so the program goes on.
       (lambda arguments
         (let ((port (console-error-port)))
           (write (cons 'break arguments) port)
           (newline port)))))

    (define (exit-by-handler . statuses) (apply (exit-handler) statuses))
    (define (abort . statuses) (apply (abort-handler) statuses))
    (define (break . arguments) (apply (break-handler) arguments))

    ;;; What nothing has caught

    ;; Until one of the next two is set, the runtime reports an error itself, with its backtrace.
    (define (handler-parameter who initial)
      (%make-parameter initial (lambda (handler) (check-procedure who handler) (listen!) handler)))

    (define (give-up) (%exit 255))

    (define (default-exception-handler c)
      (cond ((and (condition? c) (not (serious-condition? c))) (report c))
            ((eq? (reset-handler) give-up)
             (%swap-hook! 'unhandled #f)
             (%set-handlers! '())
             (raise c))
            (else (report c) (reset))))

    (define-parameters handler-parameter
      (reset-handler give-up)
      (base-exception-handler default-exception-handler))

    (define (reset) ((reset-handler)))

    (define (listen!) (%swap-hook! 'unhandled on-unhandled))

    ;; `raise-continuable` passes a second argument. Any other raise cannot be returned to.
    (define (on-unhandled c . continuable?)
      (dynamic-wind values
                    (lambda ()
                      (let ((result ((base-exception-handler) c)))
                        (if (null? continuable?) (reset) result)))
                    listen!))

    (define-record-type exception-state
      (make-exception-state handlers)
      exception-state?
      (handlers state-handlers))

    (define create-exception-state
      (case-lambda
        (() (make-exception-state '()))
        ((handler)
         (check-procedure 'create-exception-state handler)
         (make-exception-state (list handler)))))

    (define current-exception-state
      (case-lambda
        (() (make-exception-state (%handlers)))
        ((state) (%set-handlers! (state-handlers state)))))))
