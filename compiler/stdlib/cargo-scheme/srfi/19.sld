;;; SRFI 19: times and dates. Here are the conversions among times, dates and Julian days.

(define-library (cargo-scheme srfi 19)
  (export time-duration time-monotonic time-process time-tai time-thread time-utc
          current-date current-julian-day current-modified-julian-day current-time time-resolution
          make-time time? time-type time-nanosecond time-second set-time-type! set-time-nanosecond!
          set-time-second! copy-time time<=? time<? time=? time>=? time>?
          time-difference time-difference! add-duration add-duration! subtract-duration
          subtract-duration!
          make-date date? date-nanosecond date-second date-minute date-hour date-day date-month
          date-year date-zone-offset date-year-day date-week-day date-week-number
          date->julian-day date->modified-julian-day date->time-monotonic date->time-tai
          date->time-utc
          julian-day->date julian-day->time-monotonic julian-day->time-tai julian-day->time-utc
          modified-julian-day->date modified-julian-day->time-monotonic
          modified-julian-day->time-tai modified-julian-day->time-utc
          time-monotonic->date time-monotonic->julian-day time-monotonic->modified-julian-day
          time-monotonic->time-tai time-monotonic->time-tai! time-monotonic->time-utc
          time-monotonic->time-utc!
          time-tai->date time-tai->julian-day time-tai->modified-julian-day time-tai->time-monotonic
          time-tai->time-monotonic! time-tai->time-utc time-tai->time-utc!
          time-utc->date time-utc->julian-day time-utc->modified-julian-day time-utc->time-monotonic
          time-utc->time-monotonic! time-utc->time-tai time-utc->time-tai!
          date->string string->date)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (cargo-scheme calendar)
          (cargo-scheme local-zone)
          (only (cargo-scheme extensions zones) %scan-date)
          (cargo-scheme srfi-19 formatting)
          (cargo-scheme srfi-19 leap-seconds)
          (cargo-scheme srfi-19 times))
  (begin
    ;;; Dates

    (define (make-date nanosecond second minute hour day month year offset)
      (check-date-fields 'make-date nanosecond second minute hour day month year 60)
      (new-date nanosecond second minute hour day month year (fixed-zone 'make-date offset)))

    (define (date-year-day date)
      (check-date 'date-year-day date)
      (+ (days-into-year date) 1))

    ;; The first whole week is week 0, and so are the days before it.
    (define (date-week-number date first-day)
      (check-date 'date-week-number date)
      (unless (memv first-day '(0 1 2 3 4 5 6))
        (wrong-type 'date-week-number "a day of the week from 0 to 6" first-day))
      (quotient (- (days-into-year date) (modulo (- (date-week-day date) first-day) 7)) 7))

    (define (string->date text template)
      (string-size 'string->date text)
      (string-size 'string->date template)
      (let* ((this-year (date-year (date-at (time-second (current-time)) 0 utc)))
             (scanned (%scan-date text template this-year)))
        (when (string? scanned) (r6rs:error 'string->date scanned text template))
        (apply (lambda (nanosecond second minute hour day month year offset)
                 (if offset
                     (make-date nanosecond second minute hour day month year offset)
                     (local-date nanosecond second minute hour day month year)))
               scanned)))

    ;;; Between times and dates

    ;; Without an offset, the date is in the local zone.
    (define (time->date who time scale offset)
      (let* ((utc-time (convert-time who time scale time-utc))
             (leap? (and (not (eq? scale time-utc)) (leap-second? (time-second time))))
             (second (- (time-second utc-time) (if leap? 1 0)))
             (zone (if offset (fixed-zone who offset) (local-zone second)))
             (date (date-at second (time-nanosecond utc-time) zone)))
        (if leap?
            (new-date (date-nanosecond date) (+ (date-second date) 1) (date-minute date)
                      (date-hour date) (date-day date) (date-month date) (date-year date) zone)
            date)))

    (define (date->time who date scale)
      (check-date who date)
      (let ((second (date->seconds date)))
        (make-time scale (date-nanosecond date)
                   (cond ((eq? scale time-utc) second)
                         ((= (date-second date) 60) (+ (utc->tai (- second 1)) 1))
                         (else (utc->tai second))))))

    (define/optional (current-date (offset #f))
      (time->date 'current-date (current-time) time-utc offset))

    (define-syntax define-date-conversions
      (syntax-rules ()
        ((_ (scale to-date from-date) ...)
         (begin
           (define/optional (to-date time (offset #f)) (time->date 'to-date time scale offset))
           ...
           (define (from-date date) (date->time 'from-date date scale))
           ...))))

    (define-date-conversions
      (time-utc time-utc->date date->time-utc)
      (time-tai time-tai->date date->time-tai)
      (time-monotonic time-monotonic->date date->time-monotonic))

    ;;; Between scales of time

    (define (overwrite! time new)
      (set-time-type! time (time-type new))
      (set-time-second! time (time-second new))
      (set-time-nanosecond! time (time-nanosecond new))
      time)

    (define-syntax define-scale-conversions
      (syntax-rules ()
        ((_ (from to convert convert!) ...)
         (begin
           (define (convert time) (convert-time 'convert time from to))
           ...
           (define (convert! time) (overwrite! time (convert-time 'convert! time from to)))
           ...))))

    (define-scale-conversions
      (time-utc time-tai time-utc->time-tai time-utc->time-tai!)
      (time-utc time-monotonic time-utc->time-monotonic time-utc->time-monotonic!)
      (time-tai time-utc time-tai->time-utc time-tai->time-utc!)
      (time-tai time-monotonic time-tai->time-monotonic time-tai->time-monotonic!)
      (time-monotonic time-utc time-monotonic->time-utc time-monotonic->time-utc!)
      (time-monotonic time-tai time-monotonic->time-tai time-monotonic->time-tai!))

    ;;; Julian days

    (define nanoseconds-a-day 86400000000000)

    ;; An `epoch` is the day, by one count or the other, on which 1970 began.
    (define (time->day who time scale epoch)
      (+ (/ (nanoseconds-of who time-utc (convert-time who time scale time-utc)) nanoseconds-a-day)
         epoch))

    (define (day->time who day scale epoch)
      (unless (rational? day) (wrong-type who "a finite real number" day))
      (let ((nanoseconds (round (* (- (exact day) epoch) nanoseconds-a-day))))
        (convert-time who (nanoseconds->time time-utc nanoseconds) time-utc scale)))

    (define-syntax define-day-count
      (syntax-rules ()
        ((_ epoch current from-date to-date (scale from-time to-time) ...)
         (begin
           (define (current) (time->day 'current (current-time) time-utc epoch))
           (define (from-date date)
             (time->day 'from-date (date->time 'from-date date time-utc) time-utc epoch))
           (define/optional (to-date day (offset #f))
             (time->date 'to-date (day->time 'to-date day time-utc epoch) time-utc offset))
           (define (from-time time) (time->day 'from-time time scale epoch))
           ...
           (define (to-time day) (day->time 'to-time day scale epoch))
           ...))))

    (define-day-count 4881175/2 current-julian-day date->julian-day julian-day->date
      (time-utc time-utc->julian-day julian-day->time-utc)
      (time-tai time-tai->julian-day julian-day->time-tai)
      (time-monotonic time-monotonic->julian-day julian-day->time-monotonic))

    (define-day-count 40587
      current-modified-julian-day date->modified-julian-day modified-julian-day->date
      (time-utc time-utc->modified-julian-day modified-julian-day->time-utc)
      (time-tai time-tai->modified-julian-day modified-julian-day->time-tai)
      (time-monotonic time-monotonic->modified-julian-day modified-julian-day->time-monotonic))))
