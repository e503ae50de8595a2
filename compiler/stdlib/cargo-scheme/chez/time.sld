;;; Chez Scheme's times and dates. A date is in UTC unless it is given an offset.

(define-library (cargo-scheme chez time)
  (export make-time time? time-type time-second time-nanosecond set-time-type! set-time-second!
          set-time-nanosecond! copy-time current-time time=? time<? time<=? time>? time>=?
          time-difference add-duration subtract-duration (rename time-difference time-difference!)
          (rename add-duration add-duration!) (rename subtract-duration subtract-duration!) sleep
          make-date date? date-nanosecond date-second date-minute date-hour date-day date-month
          date-year date-zone-offset date-week-day date-year-day current-date time-utc->date
          date->time-utc date-and-time date-dst? date-zone-name)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define billion 1000000000)

    (define (check-within who x least most)
      (unless (and (exact-integer? x) (<= least x most))
        (wrong-type who
                    (string-append "an integer from " (number->string least) " to "
                                   (number->string most))
                    x)))

    ;;; Times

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
      (check-within 'make-time nanosecond 0 (- billion 1))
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
      (%sleep (inexact (/ (nanoseconds-of 'sleep 'time-duration duration) billion))))

    ;;; Dates

    (define-record-type <date>
      (new-date nanosecond second minute hour day month year zone-offset)
      date?
      (nanosecond date-nanosecond)
      (second date-second)
      (minute date-minute)
      (hour date-hour)
      (day date-day)
      (month date-month)
      (year date-year)
      (zone-offset date-zone-offset))

    ;; Days since 1970 began. Years are counted from March, which puts the leap day last.
    (define (day-number year month day)
      (let ((year (if (< month 3) (- year 1) year)) (month (floor-remainder (- month 3) 12)))
        (+ (* 365 year) (floor-quotient year 4) (- (floor-quotient year 100))
           (floor-quotient year 400)
           (quotient (+ (* 153 month) 2) 5) day -719469)))

    (define (days-of date) (day-number (date-year date) (date-month date) (date-day date)))
    (define (date-week-day date) (floor-remainder (+ (days-of date) 4) 7))
    (define (date-year-day date) (- (days-of date) (day-number (date-year date) 1 1)))

    (define (check-offset who offset) (check-within who offset -90000 90000))

    (define make-date
      (case-lambda
        ((nanosecond second minute hour day month year)
         (make-date nanosecond second minute hour day month year 0))
        ((nanosecond second minute hour day month year offset)
         (check-within 'make-date nanosecond 0 (- billion 1))
         (check-within 'make-date second 0 61)
         (check-within 'make-date minute 0 59)
         (check-within 'make-date hour 0 23)
         (check-within 'make-date month 1 12)
         (check-within 'make-date year 1 9999)
         (check-within 'make-date day 1
                       (- (day-number year (+ month 1) 1) (day-number year month 1)))
         (check-offset 'make-date offset)
         (new-date nanosecond second minute hour day month year offset))))

    ;; A date knows only its offset.
    (define (date-dst? date) (date-zone-offset date) #f)
    (define (date-zone-name date) (and (zero? (date-zone-offset date)) "UTC"))

    (define (date->time-utc date)
      (new-time 'time-utc
                (date-nanosecond date)
                (+ (* (days-of date) 86400) (* (date-hour date) 3600) (* (date-minute date) 60)
                   (date-second date) (- (date-zone-offset date)))))

    (define time-utc->date
      (case-lambda
        ((time) (time-utc->date time 0))
        ((time offset)
         (nanoseconds-of 'time-utc->date 'time-utc time)
         (check-offset 'time-utc->date offset)
         (let-values (((days seconds) (floor/ (+ (time-second time) offset) 86400)))
           ;; The mean length of a year gives the year, or one beside it.
           (let* ((year (do ((year (+ 1971 (floor (/ days 146097/400))) (- year 1)))
                            ((<= (day-number year 1 1) days) year)))
                  (month (do ((month 12 (- month 1))) ((<= (day-number year month 1) days) month))))
             (new-date (time-nanosecond time) (remainder seconds 60)
                       (remainder (quotient seconds 60) 60)
                       (quotient seconds 3600) (- days (day-number year month 0)) month year
                       offset))))))

    (define current-date
      (case-lambda
        (() (current-date 0))
        ((offset) (time-utc->date (current-time) offset))))

    (define date-and-time
      (case-lambda
        (() (date-and-time (current-date)))
        ((date)
         (define (name names index) (substring names (* 3 index) (* 3 (+ index 1))))
         (define (two-digits fill n) (string-append (if (< n 10) fill "") (number->string n)))
         (string-append (name "SunMonTueWedThuFriSat" (date-week-day date)) " "
                        (name "JanFebMarAprMayJunJulAugSepOctNovDec" (- (date-month date) 1)) " "
                        (two-digits " " (date-day date)) " " (two-digits "0" (date-hour date)) ":"
                        (two-digits "0" (date-minute date)) ":" (two-digits "0" (date-second date))
                        " "
                        (number->string (date-year date))))))))
