;;; Continuations and the dynamic environment: extents, exception handlers and parameters.
;;;
;;; Several values travel as one object, so binding a result and returning it passes them all on.

(define-library (cargo-scheme control)
  (export call-with-current-continuation (rename call-with-current-continuation call/cc)
          call-with-values dynamic-wind exit
          with-exception-handler raise-continuable guard
          make-parameter parameterize
          ;; For prompts and threads
          make-extent extent-before extent-after extent-handlers extent-detail winders-depth wind-to
          set-relocator!)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (call-with-values producer consumer)
      (%apply-values consumer (producer)))

    ;;; Extents

    ;; The winders are a list of these, innermost first. `depth` is the length of that list.
    ;; In an extent of `parameterize`, `detail` is a binding: a pair of the parameter and the value
    ;; that it does not have now. In that of a prompt it is a record, and otherwise #f.
    ;; The runtime knows where `after` is, to leave the extents of a call from Rust that has failed;
    ;; and where `detail` is, to hide a binding from other threads and to find a prompt's frames.
    (define-record-type extent
      (new-extent before after handlers depth detail)
      extent?
      (before extent-before)
      (after extent-after)
      (handlers extent-handlers)
      (depth extent-depth)
      (detail extent-detail))

    (define (winders-depth winders)
      (if (null? winders) 0 (extent-depth (car winders))))

    ;; Gives the winders that have it inside `outer`.
    (define (make-extent before after handlers detail outer)
      (cons (new-extent before after handlers (+ (winders-depth outer) 1) detail) outer))

    ;; A composable continuation may bring the thunk back in a copy of its extent. So this, and
    ;; `parameterize`, leave whichever one is innermost by then.
    (define (dynamic-wind before thunk after)
      (check-procedure 'dynamic-wind before)
      (check-procedure 'dynamic-wind thunk)
      (check-procedure 'dynamic-wind after)
      (before)
      (%set-winders! (make-extent before after (%handlers) #f (%winders)))
      (let ((result (thunk)))
        (%set-winders! (cdr (%winders)))
        (after)
        result))

    ;; Leaves and enters extents until the winders are `target`. Each thunk runs outside its own
    ;; extent, so one that escapes is not run again.
    (define (wind-to target)
      (let ((here (%winders)))
        (cond ((eq? here target))
              ((< (winders-depth here) (winders-depth target))
               (wind-to (cdr target))
               (%set-handlers! (extent-handlers (car target)))
               ((extent-before (car target)))
               (%swap-binding! (extent-detail (car target)))
               (%set-winders! target))
              (else
               (%set-winders! (cdr here))
               (%swap-binding! (extent-detail (car here)))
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

    ;; Once a composable continuation has been called, this gets a continuation and its winders.
    ;; It gives a procedure to call in its place, or #f.
    (define relocator #f)
    (define (set-relocator! procedure) (set! relocator procedure))

    ;; A continuation that is called in other extents than its own hands over to this.
    (define (rewind continuation winders result)
      (let ((relocated (and relocator (relocator continuation winders))))
        (unless relocated (wind-to winders))
        ((or relocated continuation) result)))

    (define (call-with-current-continuation receiver)
      (check-procedure 'call-with-current-continuation receiver)
      (%capture receiver rewind))

    ;;; Exceptions

    (define-syntax with-handlers
      (syntax-rules ()
        ((_ handlers expression)
         (let ((saved (%handlers)) (installed handlers))
           (%set-handlers! installed)
           (let ((result expression))
             (%restore-handlers! saved installed)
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

    (define (call-with-own-made parameter value body)
      (define (swap!)
        (let ((old (parameter)))
          (parameter value)
          (set! value old)))
      (dynamic-wind swap! body swap!))

    ;; A binding takes effect in the same step as its extent, so no other thread ever sees it.
    (define (call-with-binding binding body)
      (%set-winders! (make-extent values values (%handlers) binding (%winders)))
      (%swap-binding! binding)
      (let* ((result (body))
             (winders (%winders)))
        (%swap-binding! (extent-detail (car winders)))
        (%set-winders! (cdr winders))
        result))

    (define (call-with-parameter parameter value body)
      (if (own-made? parameter)
          (call-with-own-made parameter value body)
          (call-with-binding (cons parameter value) body)))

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
