;;; Chez Scheme's times, which are SRFI 19's too.

(define-library (cargo-scheme chez time)
  (export make-time time? time-type time-second time-nanosecond set-time-type! set-time-second!
          set-time-nanosecond! copy-time current-time time=? time<? time<=? time>? time>=?
          time-difference add-duration subtract-duration (rename time-difference time-difference!)
          (rename add-duration add-duration!) (rename subtract-duration subtract-duration!) sleep
          billion nanoseconds->time nanoseconds-of)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define billion 1000000000)

    (define-record-type <time>
      (new-time type nanosecond second)
      time?
      (type time-type set-time-type!)
      (nanosecond time-nanosecond set-time-nanosecond!)
      (second time-second set-time-second!))

    (define (make-time type nanosecond second)
      (unless (memq type '(time-utc time-monotonic time-duration time-process time-thread
                           time-collector-cpu time-collector-real))
        (wrong-type 'make-time "a type of time" type))
      (unless (and (exact-integer? nanosecond) (< -1 nanosecond billion))
        (wrong-type 'make-time "an integer from 0 to 999999999" nanosecond))
      (check-integer 'make-time second)
      (new-time type nanosecond second))

    (define (nanoseconds->time type count)
      (new-time type (floor-remainder count billion) (floor-quotient count billion)))

    (define (time->nanoseconds time)
      (+ (* (time-second time) billion) (time-nanosecond time)))

    (define (nanoseconds-of who type time)
      (unless (and (time? time) (eq? (time-type time) type))
        (wrong-type who (string-append "a time of type " (symbol->string type)) time))
      (time->nanoseconds time))

    (define (copy-time time) (new-time (time-type time) (time-nanosecond time) (time-second time)))

    (define current-time
      (case-lambda
        (() (current-time 'time-utc))
        ((type)
         (nanoseconds->time
          type
          (case type
            ((time-utc) (round (* (exact (current-second)) billion)))
            ((time-monotonic time-duration)
             (quotient (* (current-jiffy) billion) (jiffies-per-second)))
            ((time-process) (%process-nanoseconds))
            ((time-thread) (%thread-nanoseconds))
            ((time-collector-real) (%collector-nanoseconds))
            ((time-collector-cpu) (%collector-cpu-nanoseconds))
            (else (wrong-type 'current-time "the type of a clock" type)))))))

    (define (difference who a b)
      (unless (time? a) (wrong-type who "a time" a))
      (- (time->nanoseconds a) (nanoseconds-of who (time-type a) b)))

    (define (time=? a b) (= (difference 'time=? a b) 0))
    (define (time<? a b) (< (difference 'time<? a b) 0))
    (define (time>? a b) (> (difference 'time>? a b) 0))
    (define (time<=? a b) (<= (difference 'time<=? a b) 0))
    (define (time>=? a b) (>= (difference 'time>=? a b) 0))

    (define (time-difference a b)
      (nanoseconds->time 'time-duration (difference 'time-difference a b)))

    (define (shifted who shift time duration)
      (unless (time? time) (wrong-type who "a time" time))
      (nanoseconds->time (time-type time)
                         (shift (time->nanoseconds time)
                                (nanoseconds-of who 'time-duration duration))))

    (define (add-duration time duration) (shifted 'add-duration + time duration))
    (define (subtract-duration time duration) (shifted 'subtract-duration - time duration))

    (define (sleep duration)
      (let* ((nanoseconds (nanoseconds-of 'sleep 'time-duration duration))
             (jiffies (ceiling (/ (* nanoseconds (jiffies-per-second)) billion))))
        (%sleep-until (+ (current-jiffy) (max 0 (min jiffies #xffffffffffffff))))))))
