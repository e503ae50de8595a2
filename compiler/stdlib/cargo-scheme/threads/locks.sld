;;; Mutexes and condition variables, for SRFI 18 and Chez Scheme.
;;;
;;; An unlocked mutex goes straight to the thread that has waited longest, so none is starved.

(define-library (cargo-scheme threads locks)
  (export new-mutex mutex? check-mutex mutex-name mutex-specific mutex-specific-set! mutex-state
          mutex-depth set-mutex-depth! lock! unlock!
          new-condition condition-variable? check-condition condition-variable-name
          condition-variable-specific condition-variable-specific-set! await-signal signal!
          broadcast!)
  (import (except (cargo-scheme primitives) define-record-type)
          (cargo-scheme checks)
          (cargo-scheme r6rs record-syntax)
          (only (rnrs lists) remq)
          (cargo-scheme threads life)
          (cargo-scheme threads waiting))
  (begin
    ;;; Mutexes

    ;; A locked one has for its state its owner or `not-owned`, and another `not-abandoned` or
    ;; `abandoned`. `depth` counts how many more times Chez Scheme's owner has acquired it.
    (define-record-type mutex
      (sealed #t)
      (opaque #t)
      (fields name (mutable specific) (mutable state mutex-state set-mutex-state!)
              (mutable depth mutex-depth set-mutex-depth!) waiters))

    (define (new-mutex name) (make-mutex name (if #f #f) 'not-abandoned 0 (make-queue)))

    (define (check-mutex who x)
      (unless (mutex? x) (wrong-type who "a mutex" x)))

    (define (describe-mutex mutex)
      (let ((state (mutex-state mutex)))
        (string-append (describe-named "mutex" (mutex-name mutex) "a mutex")
                       (if (thread? state)
                           (string-append " (held by " (describe-thread state) ")")
                           ""))))

    (define for-mutex (make-reason "a mutex" describe-mutex))

    ;; `owner` is a thread or #f.
    (define (give! mutex owner)
      (cond ((not owner) (set-mutex-state! mutex 'not-owned))
            ((thread-ended? owner) (release! mutex 'abandoned))
            (else (set-mutex-state! mutex owner)
                  (set-thread-locks! owner (cons mutex (thread-locks owner))))))

    ;; Gives the state that the mutex had when it was got, or #f if the deadline came first.
    (define (lock! mutex deadline owner)
      (let ((state (mutex-state mutex)))
        (cond ((or (eq? state 'not-abandoned) (eq? state 'abandoned)) (give! mutex owner) state)
              ((eqv? deadline 0) #f)
              (else (await-in ((mutex-waiters mutex) owner deadline for-mutex mutex)
                              (early? (and early? (lock! mutex deadline owner))))))))

    (define (release! mutex state)
      (set-mutex-state! mutex state)
      (set-mutex-depth! mutex 0)
      (serve ((mutex-waiters mutex) state) (owner (give! mutex owner)) (if #f #f)))

    (define (unlock! mutex)
      (let ((owner (mutex-state mutex)))
        (when (thread? owner)
          (let ((locks (thread-locks owner)))
            (set-thread-locks! owner (if (eq? (car locks) mutex) (cdr locks) (remq mutex locks))))))
      (release! mutex 'not-abandoned))

    (set-lock-abandoner!
     (lambda (thread)
       (do () ((null? (thread-locks thread)))
         (let ((locks (thread-locks thread)))
           (set-thread-locks! thread (cdr locks))
           (release! (car locks) 'abandoned)))))

    ;;; Condition variables

    (define-record-type condition-variable
      (sealed #t)
      (opaque #t)
      (fields name (mutable specific) (immutable waiters condition-waiters)))

    (define (new-condition name) (make-condition-variable name (if #f #f) (make-queue)))

    (define (check-condition who x)
      (unless (condition-variable? x) (wrong-type who "a condition variable" x)))

    (define for-signal
      (make-reason "a condition variable"
                   (lambda (condition)
                     (describe-named "condition variable" (condition-variable-name condition)
                                     "a condition variable"))))

    ;; Unlocks the mutex, and waits. It gives #f if the deadline has come, and may give #t early.
    (define (await-signal condition mutex deadline)
      (unlock! mutex)
      (await-in ((condition-waiters condition) #f deadline for-signal condition) (early? early?)))

    (define (signal! who condition)
      (check-condition who condition)
      (%serve (condition-waiters condition) #t)
      (if #f #f))

    (define (broadcast! who condition)
      (check-condition who condition)
      (serve-all (condition-waiters condition)))))
