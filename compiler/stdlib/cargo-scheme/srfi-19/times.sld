;;; SRFI 19's times and clocks, which know nothing of time zones. The type is Chez Scheme's.
;;;
;;; Monotonic time counts from TAI's epoch, so it converts to the other scales as TAI does.

(define-library (cargo-scheme srfi-19 times)
  (export time-duration time-monotonic time-process time-tai time-thread time-utc
          make-time time? time-type time-nanosecond time-second set-time-type! set-time-nanosecond!
          set-time-second! copy-time current-time time-resolution
          time<=? time<? time=? time>=? time>? time-difference time-difference!
          add-duration add-duration! subtract-duration subtract-duration!
          convert-time billion nanoseconds->time nanoseconds-of)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (rename (except (cargo-scheme chez time) make-time) (current-time read-clock))
          (cargo-scheme srfi-19 leap-seconds))
  (begin
    (define time-duration 'time-duration)
    (define time-monotonic 'time-monotonic)
    (define time-process 'time-process)
    (define time-tai 'time-tai)
    (define time-thread 'time-thread)
    (define time-utc 'time-utc)

    ;; Whole seconds among the nanoseconds are carried, whatever their sign.
    (define (make-time type nanosecond second)
      (unless (memq type '(time-utc time-tai time-monotonic time-duration time-process time-thread))
        (wrong-type 'make-time "a type of time" type))
      (check-integer 'make-time nanosecond)
      (check-integer 'make-time second)
      (nanoseconds->time type (+ (* second billion) nanosecond)))

    ;; `time`, which must be on the scale `from`, as a new time on the scale `to`.
    (define (convert-time who time from to)
      (let-values (((second nanosecond) (floor/ (nanoseconds-of who from time) billion)))
        (make-time to nanosecond
                   (cond ((eq? from to) second)
                         ((eq? from time-utc) (utc->tai second))
                         ((eq? to time-utc) (tai->utc second))
                         (else second)))))

    ;;; Clocks

    (define (current-tai)
      (convert-time 'current-time (read-clock time-utc) time-utc time-tai))

    (define (uptime)
      (nanoseconds-of 'current-time time-monotonic (read-clock time-monotonic)))

    ;; TAI when the program began. It is read once, so that to set the system's clock changes
    ;; nothing.
    (define start #f)

    (define (current-monotonic)
      (unless start
        (set! start (- (nanoseconds-of 'current-time time-tai (current-tai)) (uptime))))
      (nanoseconds->time time-monotonic (+ start (uptime))))

    (define (check-clock who type)
      (unless (memq type '(time-utc time-tai time-monotonic time-process time-thread))
        (wrong-type who "the type of a clock" type)))

    (define/optional (current-time (type time-utc))
      (check-clock 'current-time type)
      (case type
        ((time-tai) (current-tai))
        ((time-monotonic) (current-monotonic))
        (else (read-clock type))))

    (define/optional (time-resolution (type time-utc))
      (check-clock 'time-resolution type)
      (quotient billion (jiffies-per-second)))))
