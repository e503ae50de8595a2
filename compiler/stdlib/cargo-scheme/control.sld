;;; Continuations and the dynamic environment: extents, exception handlers and parameters.
;;;
;;; Several values travel as one object, so binding a result and returning it passes them all on.

(define-library (cargo-scheme control)
  (export call-with-current-continuation (rename call-with-current-continuation call/cc)
          call-with-values dynamic-wind exit
          with-exception-handler raise-continuable guard
          make-parameter parameterize)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (call-with-values producer consumer)
      (%apply-values consumer (producer)))

    ;;; Extents

    ;; The winders are a list of these, innermost first. `depth` is the length of that list.
    ;; In an extent of `parameterize`, `binding` pairs the parameter with the value that it does not
    ;; have now. The runtime knows where `after` is, to leave the extents of a call from Rust that
    ;; has failed; and where `binding` is, to hide it from other calls while one waits.
    (define-record-type extent
      (make-extent before after handlers depth binding)
      extent?
      (before extent-before)
      (after extent-after)
      (handlers extent-handlers)
      (depth extent-depth)
      (binding extent-binding))

    (define (depth winders)
      (if (null? winders) 0 (extent-depth (car winders))))

    (define (dynamic-wind before thunk after)
      (check-procedure 'dynamic-wind before)
      (check-procedure 'dynamic-wind thunk)
      (check-procedure 'dynamic-wind after)
      (within-extent before thunk after #f))

    (define (within-extent before thunk after binding)
      (before)
      (let* ((outer (%winders))
             (extent (make-extent before after (%handlers) (+ (depth outer) 1) binding)))
        (%set-winders! (cons extent outer))
        (let ((result (thunk)))
          (%set-winders! outer)
          (after)
          result)))

    ;; Leaves and enters extents until the winders are `target`. Each thunk runs outside its own
    ;; extent, so one that escapes is not run again.
    (define (wind-to target)
      (let ((here (%winders)))
        (cond ((eq? here target))
              ((< (depth here) (depth target))
               (wind-to (cdr target))
               (%set-handlers! (extent-handlers (car target)))
               ((extent-before (car target)))
               (%set-winders! target))
              (else
               (%set-winders! (cdr here))
               (%set-handlers! (extent-handlers (car here)))
               ((extent-after (car here)))
               (wind-to target)))))

    (define exit
      (case-lambda
        (() (exit #t))
        ((status)
         (wind-to '())
         (%exit status))))

    ;;; Continuations

    ;; A continuation that is called in other extents than its own hands over to this.
    (define (rewind continuation winders result)
      (wind-to winders)
      (continuation result))

    (define (call-with-current-continuation receiver)
      (check-procedure 'call-with-current-continuation receiver)
      (%capture receiver rewind))

    ;;; Exceptions

    (define-syntax with-handlers
      (syntax-rules ()
        ((_ handlers expression)
         (let ((saved (%handlers)))
           (%set-handlers! handlers)
           (let ((result expression))
             (%set-handlers! saved)
             result)))))

    (define (with-exception-handler handler thunk)
      (check-procedure 'with-exception-handler handler)
      (check-procedure 'with-exception-handler thunk)
      (with-handlers (cons handler (%handlers)) (thunk)))

    ;; A handler of #f is Rust code that has called Scheme. It takes errors, but cannot answer.
    (define (raise-continuable payload)
      (%note-raise payload)
      (let search ((handlers (%handlers)))
        (cond ((null? handlers)
               (let ((base (%swap-hook! 'unhandled #f)))
                 (if base (with-handlers '() (base payload #t)) (%unhandled payload))))
              ((car handlers) (with-handlers (cdr handlers) ((car handlers) payload)))
              (else (search (cdr handlers))))))

    ;; What a guard's handler sends to the guard, in place of the result of its body.
    (define-record-type caught
      (make-caught payload decline)
      caught?
      (payload caught-payload)
      (decline caught-decline))

    ;; If `body` raises, tail-calls `recover` with what it raised, and with a continuation that
    ;; goes back there to raise it again.
    (define (call-guarded body recover)
      (let ((outcome
             (call-with-current-continuation
              (lambda (leave)
                (define (handler payload)
                  (call-with-current-continuation
                   (lambda (decline) (leave (make-caught payload decline))))
                  (raise-continuable payload))
                (with-handlers (cons handler (%handlers)) (body))))))
        (if (caught? outcome)
            (recover (caught-payload outcome) (caught-decline outcome))
            outcome)))

    (define-syntax guard
      (syntax-rules (else)
        ((_ (variable clause ... (else . otherwise)) first rest ...)
         (call-guarded (lambda () first rest ...)
                       (lambda (variable decline) (cond clause ... (else . otherwise)))))
        ((_ (variable clause ...) first rest ...)
         (call-guarded (lambda () first rest ...)
                       (lambda (variable decline) (cond clause ... (else (decline #f))))))))

    ;;; Parameters

    (define make-parameter
      (case-lambda
        ((value) (%make-parameter value #f))
        ((value converter)
         (check-procedure 'make-parameter converter)
         (%make-parameter (converter value) converter))))

    ;; As in Chez Scheme, any procedure that gives a value and takes one serves as a parameter.
    (define (own-made? parameter)
      (and (procedure? parameter) (not (%parameter? parameter))))

    (define (convert parameter value)
      (let ((converter (and (not (own-made? parameter)) (%parameter-converter parameter))))
        (if converter (converter value) value)))

    (define (call-with-parameter parameter value body)
      (define binding (cons parameter value))
      (define (swap!)
        (set-cdr! binding (if (own-made? parameter)
                              (let ((old (parameter))) (parameter (cdr binding)) old)
                              (%parameter-swap! parameter (cdr binding)))))
      (within-extent swap! body swap! binding))

    ;; Each binding moves inside those after it, so all are evaluated before any takes effect.
    (define-syntax parameterize
      (syntax-rules ()
        ((_ () first rest ...)
         (let () first rest ...))
        ((_ ((parameter-expression value-expression) binding ...) first rest ...)
         (let* ((parameter parameter-expression)
                (value (convert parameter value-expression)))
           (parameterize (binding ...)
             (call-with-parameter parameter value (lambda () first rest ...)))))))))
