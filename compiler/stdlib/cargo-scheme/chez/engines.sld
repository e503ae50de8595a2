;;; The timer, and engines. A tick is a procedure call or a turn of a loop. All the code of a
;;; program that refers to this library is compiled to count those.

(define-library (cargo-scheme chez engines)
  (export set-timer timer-interrupt-handler make-engine engine-block engine-return)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme chez interrupts)
          (cargo-scheme chez parameters)
          (only (cargo-scheme control) call/cc call-with-values dynamic-wind))
  (begin
    (define timer-interrupt-handler
      (procedure-parameter 'timer-interrupt-handler
                           (lambda ()
                             (assertion-violation 'timer-interrupt "the timer has no handler"))))

    (define (handle-expiry) ((timer-interrupt-handler)))
    (define (on-expiry) (when-enabled handle-expiry))

    (define (set-timer ticks)
      (check-count 'set-timer ticks)
      (%set-timer! ticks on-expiry))

    ;;; Engines

    ;; One call of an engine. `return` takes a thunk, to be called in the place of that call.
    (define-record-type run
      (make-run return complete expire outer-handler)
      run?
      (return run-return)
      (complete run-complete)
      (expire run-expire)
      (outer-handler run-outer-handler))

    (define running (make-thread-local #f))

    ;; `resume` takes the ticks, and starts the timer as its last act.
    (define (engine-of resume)
      (define (engine ticks complete expire)
        (unless (and (fixnum? ticks) (fx>? ticks 0)) (wrong-type 'engine "a positive count" ticks))
        (check-procedure 'engine complete)
        (check-procedure 'engine expire)
        (when (running) (assertion-violation 'engine "engines cannot be nested"))
        ((call/cc (lambda (return)
                    (running (make-run return complete expire (timer-interrupt-handler)))
                    (timer-interrupt-handler engine-block)
                    (resume ticks)))))
      engine)

    ;; Gives the run that it has ended. The timer has been stopped.
    (define (end-run! who)
      (let ((run (or (running) (assertion-violation who "no engine is running"))))
        (running #f)
        (timer-interrupt-handler (run-outer-handler run))
        run))

    (define (engine-block)
      (%set-timer! 0 #f)
      (let* ((run (end-run! 'engine-block))
             (ticks (call/cc
                     (lambda (resume)
                       ((run-return run) (lambda () ((run-expire run) (engine-of resume))))))))
        (%set-timer! ticks on-expiry)
        (if #f #f)))

    (define (engine-return . results)
      (let* ((left (%set-timer! 0 #f)) (run (end-run! 'engine-return)))
        ((run-return run) (lambda () (apply (run-complete run) left results)))))

    ;; An error or a continuation may take control out of the engine.
    (define (abandon!)
      (when (running)
        (%set-timer! 0 #f)
        (end-run! 'engine)))

    (define (make-engine thunk)
      (check-procedure 'make-engine thunk)
      (engine-of (lambda (ticks)
                   (dynamic-wind values
                                 (lambda ()
                                   (%set-timer! ticks on-expiry)
                                   (call-with-values thunk engine-return))
                                 abandon!))))))
