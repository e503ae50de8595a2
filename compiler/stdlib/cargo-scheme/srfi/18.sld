;;; SRFI 18: threads. Its times are SRFI 19's, and its exceptions are conditions.

(define-library (cargo-scheme srfi 18)
  (export current-thread thread? make-thread thread-name thread-specific thread-specific-set!
          thread-start! (rename yield thread-yield!) thread-sleep! thread-terminate! thread-join!
          mutex? make-mutex mutex-name mutex-specific mutex-specific-set! mutex-state mutex-lock!
          mutex-unlock!
          condition-variable? make-condition-variable condition-variable-name
          condition-variable-specific condition-variable-specific-set! condition-variable-signal!
          condition-variable-broadcast!
          current-time time? time->seconds seconds->time
          current-exception-handler with-exception-handler raise
          join-timeout-exception? abandoned-mutex-exception? terminated-thread-exception?
          uncaught-exception? uncaught-exception-reason)
  (import (except (cargo-scheme primitives) condition)
          (cargo-scheme checks)
          (only (cargo-scheme control) with-exception-handler)
          (cargo-scheme optionals)
          (only (rnrs conditions)
                &error condition define-condition-type make-irritants-condition
                make-message-condition make-who-condition)
          (only (cargo-scheme srfi-19 times)
                billion convert-time current-time nanoseconds->time nanoseconds-of time? time-type)
          (cargo-scheme threads life)
          (cargo-scheme threads locks)
          (only (cargo-scheme threads waiting) deadline-after))
  (begin
    ;;; Exceptions

    (define-condition-type &join-timeout &error make-join-timeout join-timeout-exception?)
    (define-condition-type &abandoned-mutex &error make-abandoned abandoned-mutex-exception?)
    (define-condition-type &terminated-thread &error make-terminated terminated-thread-exception?)
    (define-condition-type &uncaught &error make-uncaught uncaught-exception?
      (reason uncaught-exception-reason))

    (define (complain kind who message . irritants)
      (raise (condition kind (make-who-condition who) (make-message-condition message)
                        (make-irritants-condition irritants))))

    (define (current-exception-handler)
      (let search ((handlers (%handlers)))
        (cond ((null? handlers) %unhandled)
              ((car handlers))
              (else (search (cdr handlers))))))

    ;;; Time

    (define (seconds-of who time)
      (unless (time? time) (wrong-type who "a time" time))
      (/ (nanoseconds-of who (time-type time) time) billion))

    (define (time->seconds time) (inexact (seconds-of 'time->seconds time)))

    (define (seconds->time seconds)
      (unless (rational? seconds) (wrong-type 'seconds->time "a finite real number" seconds))
      (nanoseconds->time 'time-utc (round (* (exact seconds) billion))))

    ;; A timeout is #f, a number of seconds, a duration, or a point in time on any clock.
    (define (deadline-of who timeout)
      (cond ((not timeout) #f)
            ((real? timeout) (deadline-after timeout))
            ((not (time? timeout)) (wrong-type who "a time, a number of seconds or #f" timeout))
            ((eq? (time-type timeout) 'time-duration) (deadline-after (seconds-of who timeout)))
            (else (deadline-after (- (seconds-of who timeout)
                                     (seconds-of who (current-time (time-type timeout))))))))

    ;;; Threads

    (define/optional (make-thread thunk (name (if #f #f)))
      (new-thread 'make-thread thunk name))

    (define (thread-start! thread) (start-thread! 'thread-start! thread))

    (define (thread-sleep! timeout)
      (unless timeout (wrong-type 'thread-sleep! "a time or a number of seconds" timeout))
      (sleep-until (deadline-of 'thread-sleep! timeout)))

    (define (thread-terminate! thread)
      (check-thread 'thread-terminate! thread)
      (terminate-thread! thread))

    ;; It is no program's value.
    (define absent (list 'absent))

    (define/optional (thread-join! thread (timeout #f) (timeout-value absent))
      (define (complain-of kind message . irritants)
        (apply complain kind 'thread-join! (string-append (describe-thread thread) message)
               irritants))
      (check-thread 'thread-join! thread)
      (case (and (await-end thread (deadline-of 'thread-join! timeout)) (thread-state thread))
        ((returned) (thread-result thread))
        ((raised)
         (let ((reason (thread-result thread)))
           (complain-of (make-uncaught reason)
                        (string-append " has failed: " (%describe reason)))))
        ((terminated) (complain-of (make-terminated) " has been terminated"))
        (else (if (eq? timeout-value absent)
                  (complain-of (make-join-timeout) " has not ended in time")
                  timeout-value))))

    ;;; Mutexes and condition variables

    (define/optional (make-mutex (name (if #f #f)))
      (new-mutex name))

    (define/optional (mutex-lock! mutex (timeout #f) (owner (current-thread)))
      (check-mutex 'mutex-lock! mutex)
      (when owner (check-thread 'mutex-lock! owner))
      (case (lock! mutex (deadline-of 'mutex-lock! timeout) owner)
        ((not-abandoned) #t)
        ((abandoned) (complain (make-abandoned) 'mutex-lock! "the mutex's owner has ended"))
        (else #f)))

    (define/optional (mutex-unlock! mutex (condition #f) (timeout #f))
      (check-mutex 'mutex-unlock! mutex)
      (cond (condition
             (check-condition 'mutex-unlock! condition)
             (await-signal condition mutex (deadline-of 'mutex-unlock! timeout)))
            (else (unlock! mutex) #t)))

    (define/optional (make-condition-variable (name (if #f #f)))
      (new-condition name))

    (define (condition-variable-signal! condition)
      (signal! 'condition-variable-signal! condition))

    (define (condition-variable-broadcast! condition)
      (broadcast! 'condition-variable-broadcast! condition))))
