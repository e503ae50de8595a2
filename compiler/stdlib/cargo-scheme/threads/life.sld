;;; A thread from its start to its end. SRFI 18, Chez Scheme and MzScheme all have this one type.

(define-library (cargo-scheme threads life)
  (export new-thread thread? check-thread thread-name thread-id thread-specific thread-specific-set!
          thread-state thread-result thread-watchers thread-ended? current-thread describe-thread
          describe-named start-thread! terminate-thread! await-end await-end-unconcerned yield
          sleep-until thread-locks set-thread-locks! set-lock-abandoner!)
  (import (except (cargo-scheme primitives) define-record-type)
          (cargo-scheme checks)
          (only (cargo-scheme control) wind-to)
          (cargo-scheme r6rs record-syntax)
          (cargo-scheme threads waiting))
  (begin
    ;; The state is `new` or `started`, and then `returned`, `raised` or `terminated`. Until the
    ;; start, `result` is a pair of its thunk and its parameters; until the end it is the scheduler's
    ;; number for it. Its `joiners` will learn how it has ended, and its `watchers` only that it has.
    ;; `locks` lists the mutexes that it owns.
    (define-record-type thread
      (sealed #t)
      (opaque #t)
      (fields id name (mutable specific) (mutable state thread-state set-thread-state!)
              (mutable result thread-result set-thread-result!) joiners watchers
              (mutable locks thread-locks set-thread-locks!)))

    (define (check-thread who x)
      (unless (thread? x) (wrong-type who "a thread" x)))

    (define (thread-ended? thread)
      (not (memq (thread-state thread) '(new started))))

    ;;; Names

    ;; As in "mutex gate", or else `anonymous`.
    (define (describe-named kind name anonymous)
      (if (eq? name (if #f #f))
          anonymous
          (let ((port (open-output-string)))
            (display name port)
            (string-append kind " " (get-output-string port)))))

    (define (describe-thread thread)
      (if (eqv? (thread-id thread) 0)
          "the main thread"
          (describe-named "thread" (thread-name thread)
                          (string-append "thread " (number->string (thread-id thread))))))

    ;;; Starting

    (define count 0)

    (define (thread-in state id name result)
      (make-thread id name (if #f #f) state result (make-queue) (make-queue) '()))

    (define (new-thread who thunk name)
      (check-procedure who thunk)
      (set! count (+ count 1))
      (thread-in 'new count name (cons thunk (%inherit-parameters))))

    (define (current-thread)
      (or (%thread-object)
          (let ((main (thread-in 'started 0 'primordial #f)))
            (%adopt-thread main)
            main)))

    (define (start-thread! who thread)
      (check-thread who thread)
      (unless (eq? (thread-state thread) 'new)
        (assertion-violation who "the thread has been started already" (thread-name thread)))
      (let ((thunk (car (thread-result thread))) (parameters (cdr (thread-result thread))))
        (define (run)
          (%set-handlers! base-handlers)
          (let ((result (thunk)))
            (end! (current-thread) 'returned result)))
        (set-thread-state! thread 'started)
        (set-thread-result! thread (%start-thread thread parameters run terminate-current))
        thread))

    ;;; Ending

    ;; It gets a thread that has ended while it owns a mutex.
    (define abandon-locks! #f)
    (define (set-lock-abandoner! abandoner) (set! abandon-locks! abandoner))

    ;; The program ends with its main thread.
    (define (end! thread state result)
      (when (eqv? (thread-id thread) 0) (%exit 0))
      (let ((number (and (eq? (thread-state thread) 'started) (thread-result thread))))
        (when number (%check-stoppable number thread))
        (set-thread-state! thread state)
        (set-thread-result! thread result)
        (when (pair? (thread-locks thread)) (abandon-locks! thread))
        (serve-all (thread-joiners thread))
        (serve-all (thread-watchers thread))
        (when number (%end-thread number thread))))

    (define (terminate-thread! thread)
      (unless (thread-ended? thread) (end! thread 'terminated #f)))

    (define (terminate-current) (terminate-thread! (current-thread)))

    ;; A thread that is joining this one will hear of the error. Otherwise none may ever.
    (define (on-uncaught payload)
      (let ((thread (current-thread)))
        (when (queue-empty? (thread-joiners thread))
          (%report-uncaught (string-append "error in " (describe-thread thread)) payload))
        (wind-to '())
        (end! thread 'raised payload)))

    (define base-handlers (list on-uncaught))

    ;;; Waiting

    (define for-end
      (make-reason "the end of a thread"
                   (lambda (thread) (string-append "the end of " (describe-thread thread)))))

    (define (await-end-in queue thread deadline)
      (or (thread-ended? thread)
          (await-in (queue #f deadline for-end thread)
                    (early? (and early? (await-end-in queue thread deadline))))))

    ;; Tells whether it has ended by the deadline.
    (define (await-end thread deadline)
      (await-end-in (thread-joiners thread) thread deadline))

    (define (await-end-unconcerned thread)
      (await-end-in (thread-watchers thread) thread #f)
      (if #f #f))

    (define (yield)
      (%yield)
      (if #f #f))

    (define (sleep-until deadline)
      (cond ((not deadline) (%sleep-until #xfffffffffffffff))
            ((> deadline (current-jiffy)) (%sleep-until deadline))
            (else (yield))))

    (set-thread-describer! describe-thread)))
