;;; MzScheme's threads, semaphores and channels, and `sync`, which waits for any of several.

(define-library (cargo-scheme mzscheme threads)
  (export thread thread? current-thread thread-wait thread-running? thread-dead? kill-thread sleep
          make-semaphore semaphore? semaphore-post semaphore-wait semaphore-try-wait?
          call-with-semaphore make-channel channel? channel-get channel-try-get channel-put
          evt? sync sync/timeout choice-evt wrap-evt handle-evt guard-evt alarm-evt always-evt
          never-evt channel-put-evt thread-dead-evt)
  (import (except (cargo-scheme primitives) define-record-type)
          (cargo-scheme checks)
          (only (cargo-scheme control) call-with-values dynamic-wind)
          (only (cargo-scheme lists) for-each map)
          (cargo-scheme optionals)
          (cargo-scheme r6rs record-syntax)
          (cargo-scheme threads life)
          (cargo-scheme threads waiting))
  (begin
    ;;; Threads

    (define (thread thunk) (start-thread! 'thread (new-thread 'thread thunk (if #f #f))))

    (define (checked-thread who x) (check-thread who x) x)

    (define (thread-wait thread) (await-end-unconcerned (checked-thread 'thread-wait thread)))
    (define (thread-dead? thread) (thread-ended? (checked-thread 'thread-dead? thread)))
    (define (thread-running? thread) (not (thread-ended? (checked-thread 'thread-running? thread))))
    (define (kill-thread thread) (terminate-thread! (checked-thread 'kill-thread thread)))

    (define (checked-seconds who x)
      (if (and (real? x) (>= x 0)) x (wrong-type who "a real number that is not negative" x)))

    (define/optional (sleep (seconds 0))
      (sleep-until (deadline-after (checked-seconds 'sleep seconds))))

    ;;; Semaphores

    (define-record-type (semaphore new-semaphore semaphore?)
      (opaque #t)
      (fields (mutable count semaphore-count set-semaphore-count!) waiters))

    (define/optional (make-semaphore (count 0))
      (check-natural 'make-semaphore count)
      (new-semaphore count (make-queue)))

    (define (semaphore-post semaphore)
      (serve ((semaphore-waiters semaphore) (if #f #f))
             (_ (if #f #f))
             (set-semaphore-count! semaphore (+ (semaphore-count semaphore) 1))))

    (define (semaphore-try-wait? semaphore)
      (let ((count (semaphore-count semaphore)))
        (and (> count 0) (begin (set-semaphore-count! semaphore (- count 1)) #t))))

    (define for-post (make-reason "a semaphore" #f))

    (define (semaphore-wait semaphore)
      (unless (semaphore-try-wait? semaphore)
        (await-in ((semaphore-waiters semaphore) #f #f for-post #f) (_ (semaphore-wait semaphore)))))

    (define call-with-semaphore
      (case-lambda
        ((semaphore procedure) (call-with-semaphore semaphore procedure #f))
        ((semaphore procedure on-busy . arguments)
         (if (if on-busy (semaphore-try-wait? semaphore) (begin (semaphore-wait semaphore) #t))
             (dynamic-wind values
                           (lambda () (apply procedure arguments))
                           (lambda () (semaphore-post semaphore)))
             (on-busy)))))

    ;;; Channels

    ;; It holds nothing: a value goes from one thread to another when both are there. A putter
    ;; waits with its value.
    (define-record-type (channel new-channel channel?)
      (opaque #t)
      (fields getters putters))

    (define (make-channel) (new-channel (make-queue) (make-queue)))

    (define for-value (make-reason "a value in a channel" #f))
    (define for-reader (make-reason "a reader of a channel" #f))

    ;; Gives a box of the value, or #f.
    (define (try-get channel)
      (serve ((channel-putters channel) (if #f #f)) (value (box value)) #f))

    (define (try-put channel value)
      (serve ((channel-getters channel) value) (_ #t) #f))

    (define (channel-try-get channel)
      (cond ((try-get channel) => unbox)
            (else #f)))

    (define (channel-get channel)
      (cond ((try-get channel) => unbox)
            (else (await-in ((channel-getters channel) #f #f for-value #f) (_ (channel-get channel))))))

    (define (channel-put channel value)
      (unless (try-put channel value)
        (await-in ((channel-putters channel) value #f for-reader #f) (_ (channel-put channel value)))))

    ;;; Events

    ;; One way in which `sync` can end. `attempt` is a thunk that takes it if it is open, and gives a
    ;; box of its result, or else #f. Otherwise the thread waits in `queue` with `offer`, or
    ;; until `deadline`; either may be #f. `finish` makes the result from what it got or was served.
    (define-record-type way (fields attempt queue offer deadline finish))

    ;; `ways` gets the event itself, at each `sync`, and gives a list.
    (define-record-type (evt make-evt made-evt?)
      (opaque #t)
      (fields ways))

    (define (evt? x) (or (made-evt? x) (thread? x) (semaphore? x) (channel? x)))

    (define (check-evt who x)
      (unless (evt? x) (wrong-type who "an event" x)))

    ;; The only way of an event that is its own result.
    (define (simple-way evt ready? queue offer deadline)
      (list (make-way (lambda () (and (ready?) (box #f))) queue offer deadline (lambda (_) evt))))

    (define (ways-of evt)
      (cond ((made-evt? evt) ((evt-ways evt) evt))
            ((thread? evt)
             (simple-way evt (lambda () (thread-ended? evt)) (thread-watchers evt) #f #f))
            ((semaphore? evt)
             (simple-way evt (lambda () (semaphore-try-wait? evt)) (semaphore-waiters evt) #f #f))
            (else (list (make-way (lambda () (try-get evt)) (channel-getters evt) #f #f values)))))

    (define (ways-of-all evts) (apply append (map ways-of evts)))

    (define never-evt (make-evt (lambda (evt) '())))
    (define always-evt (make-evt (lambda (evt) (simple-way evt (lambda () #t) #f #f #f))))

    (define (choice-evt . evts)
      (for-each (lambda (evt) (check-evt 'choice-evt evt)) evts)
      (make-evt (lambda (_) (ways-of-all evts))))

    (define (guard-evt thunk)
      (check-procedure 'guard-evt thunk)
      (make-evt (lambda (_)
                  (let ((x (thunk)))
                    (if (evt? x) (ways-of x) (simple-way x (lambda () #t) #f #f #f))))))

    (define (wrapped who evt procedure)
      (define (wrap way)
        (make-way (way-attempt way) (way-queue way) (way-offer way) (way-deadline way)
                  (lambda (x) (call-with-values (lambda () ((way-finish way) x)) procedure))))
      (check-evt who evt)
      (check-procedure who procedure)
      (make-evt (lambda (_) (map wrap (ways-of evt)))))

    (define (wrap-evt evt procedure) (wrapped 'wrap-evt evt procedure))
    (define (handle-evt evt procedure) (wrapped 'handle-evt evt procedure))

    (define (thread-dead-evt thread)
      (check-thread 'thread-dead-evt thread)
      (letrec ((evt (wrap-evt thread (lambda (_) evt))))
        evt))

    (define (channel-put-evt channel value)
      (let ((putters (channel-putters channel)))
        (make-evt (lambda (evt)
                    (simple-way evt (lambda () (try-put channel value)) putters value #f)))))

    (define (way-at deadline result)
      (simple-way result (lambda () (and deadline (>= (current-jiffy) deadline))) #f #f deadline))

    (define (alarm-evt milliseconds)
      (check-number 'alarm-evt milliseconds)
      (make-evt (lambda (evt)
                  (way-at (deadline-after (- (/ milliseconds 1000.0) (current-second))) evt))))

    ;; Each `sync` starts with a later way than the last, so that none is passed over for ever.
    (define turn 0)

    (define (rotated ways)
      (set! turn (+ turn 1))
      (let loop ((ways ways) (count (modulo turn (max (length ways) 1))) (passed '()))
        (if (= count 0)
            (append ways (reverse passed))
            (loop (cdr ways) (- count 1) (cons (car ways) passed)))))

    (define (take-any ways)
      (let loop ((untried ways))
        (cond ((null? untried) (wait-for-any ways))
              (((way-attempt (car untried)))
               => (lambda (place) ((way-finish (car untried)) (unbox place))))
              (else (loop (cdr untried))))))

    (define (earliest ways)
      (cond ((null? ways) #f)
            (else (let ((own (way-deadline (car ways))) (other (earliest (cdr ways))))
                    (if (and own other) (min own other) (or own other))))))

    (define for-event (make-reason "an event" #f))

    (define (wait-for-any ways)
      (define (each-queue action)
        (for-each (lambda (way) (when (way-queue way) (action (way-queue way) way))) ways))
      (%begin-wait for-event #f)
      (each-queue (lambda (queue way) (%join-queue queue (way-offer way) way)))
      (let ((served (park (earliest ways))))
        (each-queue (lambda (queue way) (unless (and served (eq? way (car served))) (%tidy-queue queue))))
        (if served ((way-finish (car served)) (cdr served)) (take-any ways))))

    (define (checked-ways who evts)
      (for-each (lambda (evt) (check-evt who evt)) evts)
      (rotated (ways-of-all evts)))

    (define (sync . evts) (take-any (checked-ways 'sync evts)))

    (define (sync/timeout timeout . evts)
      (let ((deadline (and timeout (deadline-after (checked-seconds 'sync/timeout timeout)))))
        (take-any (append (checked-ways 'sync/timeout evts) (way-at deadline #f)))))))
