;;; The loops of SRFI 42, and the generators that are made of other generators.
;;;
;;; A generator is a macro whose first operand `k` is an unfinished macro call. It works out a loop,
;;; and finishes `k` with that loop as a `:do` form that has all its parts.

(define-library (cargo-scheme srfi-42 loops)
  (export comprehend :do :parallel :while :until :generator-proc)
  (import (cargo-scheme primitives))
  (begin
    ;; Evaluates `body` for each binding of the qualifiers, and then `result`. The body goes on by
    ;; calling `next` with new values for the states, or else gives the value of the whole form.
    ;; So all calls are tail calls, and no variable is assigned.
    (define-syntax comprehend
      (syntax-rules ()
        ((_ ((state initial) ...) qualifiers (next) body result)
         (let ((state initial) ...)
           (let ((finish (lambda (state ...) result)))
             (qualify qualifiers finish (state ...) next body))))))

    ;; `done` is what to call when these qualifiers have no more bindings.
    (define-syntax qualify
      (syntax-rules (nested if not and or begin)
        ((_ () done states next body)
         (let ((next done)) body))
        ((_ ((nested qualifier ...) . more) . context)
         (qualify (qualifier ... . more) . context))
        ((_ ((if test) . more) done states next body)
         (if test (qualify more done states next body) (done . states)))
        ((_ ((not test) . more) . context)
         (qualify ((if (not test)) . more) . context))
        ((_ ((and test ...) . more) . context)
         (qualify ((if (and test ...)) . more) . context))
        ((_ ((or test ...) . more) . context)
         (qualify ((if (or test ...)) . more) . context))
        ((_ ((begin command ...) . more) . context)
         (begin command ... (qualify more . context)))
        ((_ ((if . operands) . more) . context)
         (syntax-error "a filter has one test, and no branches" (if . operands)))
        ((_ ((generator operand ...) . more) . context)
         (generator (iterate more context) operand ...))
        ((_ (other . more) . context)
         (syntax-error "expected a generator or a filter" other))))

    (define-syntax iterate
      (syntax-rules ()
        ((_ more (done (state ...) next body)
            (_ (_ outer setup ...) (binding ...) enter? (_ inner command ...) again? (step ...)))
         (let outer
           setup ...
           (let loop ((state state) ... binding ...)
             (if enter?
                 (let inner
                   command ...
                   (let ((advance (lambda (state ...)
                                    (if again? (loop state ... step ...) (done state ...)))))
                     (qualify more advance (state ...) next body)))
                 (done state ...)))))))

    (define-syntax :do
      (syntax-rules (let)
        ((_ k bindings enter? steps)
         (:do k (let ()) bindings enter? (let ()) #t steps))
        ((_ (k ...) (let outer setup ...) bindings enter? (let inner command ...) again? steps)
         (k ...
            (:do (let outer setup ...) bindings enter? (let inner command ...) again? steps)))))

    (define-syntax :parallel
      (syntax-rules ()
        ((_ k) (:do k () #t ()))
        ((_ k (generator operand ...) . more) (generator (merge-rest k more) operand ...))))

    (define-syntax merge-rest
      (syntax-rules ()
        ((_ (k ...) () loop) (k ... loop))
        ((_ k ((generator operand ...) . more) loop)
         (generator (merge-two k more loop) operand ...))))

    (define-syntax merge-two
      (syntax-rules ()
        ((_ k more
            (_ (_ (outer ...) setup ...) (binding ...) enter?
               (_ (inner ...) command ...) again? (step ...))
            (_ (_ (outer* ...) setup* ...) (binding* ...) enter*?
               (_ (inner* ...) command* ...) again*? (step* ...)))
         (merge-rest k more
                     (:do (let (outer ... outer* ...) setup ... setup* ...)
                          (binding ... binding* ...)
                          (and enter? enter*?)
                          (let (inner ... inner* ...) command ... command* ...)
                          (and again? again*?)
                          (step ... step* ...))))))

    (define-syntax :until
      (syntax-rules ()
        ((_ k (generator operand ...) test) (generator (stop-after k test) operand ...))))

    (define-syntax stop-after
      (syntax-rules ()
        ((_ k test (_ outside bindings enter? inside again? steps))
         (:do k outside bindings enter? inside (and (not test) again?) steps))))

    (define-syntax :while
      (syntax-rules ()
        ((_ k (generator operand ...) test) (generator (stop-before k test ()) operand ...))))

    ;; The test needs the inner variables, so they are bound as part of `enter?`. Each value waits
    ;; in a variable of its own to be bound afresh for the body, whose closures may keep it.
    (define-syntax stop-before
      (syntax-rules ()
        ((_ k test (saving ...)
            (_ outside bindings enter? (_ ((variable value) . inner) . commands) again? steps))
         (stop-before k test (saving ... (variable value saved))
                      (:do outside bindings enter? (let inner . commands) again? steps)))
        ((_ k test ((variable value saved) ...)
            (_ (_ (outer ...) setup ...) bindings enter? (_ () command ...) again? steps))
         (:do k
              (let (outer ... (saved #f) ...) setup ...)
              bindings
              (and enter?
                   (let ((variable value) ...)
                     command ...
                     (and test (begin (set! saved variable) ... #t))))
              (let ((variable saved) ...))
              again?
              steps))))

    (define-syntax :generator-proc
      (syntax-rules ()
        ((_ (generator operand ...)) (generator (suspend element) element operand ...))))

    (define (exhausted empty) empty)

    ;; A step is taken only when the next element is asked for, so a port is not read ahead.
    (define-syntax suspend
      (syntax-rules ()
        ((_ element
            (_ (_ outer setup ...) ((variable initial) ...) enter?
               (_ inner command ...) again? (step ...)))
         (let outer
           setup ...
           (let ((resume #f))
             (define (finish empty)
               (set! resume exhausted)
               empty)
             (define (visit empty variable ...)
               (if enter?
                   (let inner
                     command ...
                     (set! resume
                           (lambda (empty) (if again? (visit empty step ...) (finish empty))))
                     element)
                   (finish empty)))
             (let ((variable initial) ...)
               (set! resume (lambda (empty) (visit empty variable ...))))
             (lambda (empty) (resume empty)))))))))
