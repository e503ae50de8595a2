;;; Chez Scheme's threads. Its mutexes count how often their owner has acquired them.

(define-library (cargo-scheme chez threads)
  (export fork-thread thread? get-thread-id thread-join
          make-mutex mutex? mutex-name mutex-acquire mutex-release with-mutex
          make-condition (rename condition-variable? thread-condition?) condition-name
          condition-wait condition-signal condition-broadcast)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme chez time) billion current-time nanoseconds-of time-type time?)
          (only (cargo-scheme control) dynamic-wind)
          (cargo-scheme optionals)
          (cargo-scheme threads life)
          (rename (cargo-scheme threads locks) (mutex-name name-of-mutex))
          (only (cargo-scheme threads waiting) deadline-after))
  (begin
    (define unnamed (if #f #f))

    (define (checked-name who name)
      (cond ((not name) unnamed)
            ((symbol? name) name)
            (else (wrong-type who "a symbol or #f" name))))

    (define (name-or-false name) (and (not (eq? name unnamed)) name))

    ;;; Threads

    (define (fork-thread thunk)
      (start-thread! 'fork-thread (new-thread 'fork-thread thunk unnamed)))

    (define (get-thread-id) (thread-id (current-thread)))

    (define (thread-join thread)
      (check-thread 'thread-join thread)
      (await-end-unconcerned thread))

    ;;; Mutexes

    (define/optional (make-mutex (name #f))
      (new-mutex (checked-name 'make-mutex name)))

    (define (mutex-name mutex)
      (check-mutex 'mutex-name mutex)
      (name-or-false (name-of-mutex mutex)))

    (define (acquire mutex deadline)
      (let ((thread (current-thread)))
        (cond ((eq? (mutex-state mutex) thread)
               (set-mutex-depth! mutex (+ (mutex-depth mutex) 1))
               #t)
              (else (and (lock! mutex deadline thread) #t)))))

    (define/optional (mutex-acquire mutex (block? #t))
      (check-mutex 'mutex-acquire mutex)
      (if block?
          (begin (acquire mutex #f) (if #f #f))
          (acquire mutex 0)))

    (define (check-owned who mutex)
      (check-mutex who mutex)
      (unless (eq? (mutex-state mutex) (current-thread))
        (assertion-violation who "the thread does not own the mutex" (mutex-name mutex))))

    (define (mutex-release mutex)
      (check-owned 'mutex-release mutex)
      (if (> (mutex-depth mutex) 0)
          (set-mutex-depth! mutex (- (mutex-depth mutex) 1))
          (unlock! mutex)))

    ;; A wait that has failed, as in a deadlock, leaves the mutex unlocked.
    (define (call-with-mutex mutex thunk)
      (dynamic-wind (lambda () (mutex-acquire mutex))
                    thunk
                    (lambda ()
                      (when (eq? (mutex-state mutex) (current-thread)) (mutex-release mutex)))))

    (define-syntax with-mutex
      (syntax-rules ()
        ((_ mutex first rest ...) (call-with-mutex mutex (lambda () first rest ...)))))

    ;;; Conditions

    (define/optional (make-condition (name #f))
      (new-condition (checked-name 'make-condition name)))

    (define (condition-name condition)
      (check-condition 'condition-name condition)
      (name-or-false (condition-variable-name condition)))

    (define (deadline-of timeout)
      (define (seconds time) (/ (nanoseconds-of 'condition-wait (time-type time) time) billion))
      (case (and (time? timeout) (time-type timeout))
        ((time-duration) (deadline-after (seconds timeout)))
        ((time-utc) (deadline-after (- (seconds timeout) (seconds (current-time)))))
        (else (and timeout
                   (wrong-type 'condition-wait "a duration, a time in UTC or #f" timeout)))))

    (define/optional (condition-wait condition mutex (timeout #f))
      (check-condition 'condition-wait condition)
      (check-owned 'condition-wait mutex)
      (when (> (mutex-depth mutex) 0)
        (assertion-violation 'condition-wait "the mutex has been acquired more than once"
                             (mutex-name mutex)))
      (let ((signalled? (await-signal condition mutex (deadline-of timeout))))
        (acquire mutex #f)
        signalled?))

    (define (condition-signal condition) (signal! 'condition-signal condition))
    (define (condition-broadcast condition) (broadcast! 'condition-broadcast condition))))
