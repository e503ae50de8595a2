;;; The Gregorian calendar, and the dates that SRFI 19, Chez Scheme and MzScheme build on.
;;;
;;; Days and seconds are counted from the start of 1970, and every day has 86,400 seconds.

(define-library (cargo-scheme calendar)
  (export new-date date? date-nanosecond date-second date-minute date-hour date-day date-month
          date-year date-zone-offset date-dst? date-zone-name date-week-day days-into-year
          day-number date-days date->seconds date-at check-date check-date-fields
          make-zone fixed-zone zone-offset utc month-name week-day-name)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (check-within who field x least most)
      (unless (and (exact-integer? x) (<= least x most))
        (wrong-type who
                    (string-append field " from " (number->string least) " to "
                                   (number->string most))
                    x)))

    ;;; Zones

    ;; How the clocks of some place stand at some instant. `name` is such as "EST", or #f.
    (define-record-type <zone>
      (make-zone offset dst? name)
      zone?
      (offset zone-offset)
      (dst? zone-dst?)
      (name zone-name))

    (define utc (make-zone 0 #f "UTC"))

    (define (fixed-zone who offset)
      (check-within who "an offset" offset -90000 90000)
      (make-zone offset #f #f))

    ;;; Days

    ;; Years are counted from March, which puts the leap day last.
    (define (day-number year month day)
      (let ((year (if (< month 3) (- year 1) year)) (month (floor-remainder (- month 3) 12)))
        (+ (* 365 year) (floor-quotient year 4) (- (floor-quotient year 100))
           (floor-quotient year 400)
           (quotient (+ (* 153 month) 2) 5) day -719469)))

    (define (month-length year month)
      (- (day-number year (+ month 1) 1) (day-number year month 1)))

    ;; The year, the month and the day. The mean length of a year gives the year, or one beside it.
    (define (civil-day days)
      (let* ((year (do ((year (+ 1971 (floor-quotient (* days 400) 146097)) (- year 1)))
                       ((<= (day-number year 1 1) days) year)))
             (month (do ((month 12 (- month 1))) ((<= (day-number year month 1) days) month))))
        (values year month (- days (day-number year month 0)))))

    (define (month-name month)
      (vector-ref '#("January" "February" "March" "April" "May" "June" "July" "August" "September"
                     "October" "November" "December")
                  (- month 1)))

    (define (week-day-name day)
      (vector-ref '#("Sunday" "Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday") day))

    ;;; Dates

    (define-record-type <date>
      (assemble-date nanosecond second minute hour day month year zone-offset dst? zone-name)
      date?
      (nanosecond date-nanosecond)
      (second date-second)
      (minute date-minute)
      (hour date-hour)
      (day date-day)
      (month date-month)
      (year date-year)
      (zone-offset date-zone-offset)
      (dst? date-dst?)
      (zone-name date-zone-name))

    (define (new-date nanosecond second minute hour day month year zone)
      (assemble-date nanosecond second minute hour day month year
                     (zone-offset zone) (zone-dst? zone) (zone-name zone)))

    (define (check-date who x)
      (unless (date? x) (wrong-type who "a date" x)))

    ;; The dialects differ in the last second that they allow.
    (define (check-date-fields who nanosecond second minute hour day month year last-second)
      (check-within who "a nanosecond" nanosecond 0 999999999)
      (check-within who "a second" second 0 last-second)
      (check-within who "a minute" minute 0 59)
      (check-within who "an hour" hour 0 23)
      (check-within who "a month" month 1 12)
      (check-integer who year)
      (unless (and (exact-integer? day) (<= 1 day 28))
        (check-within who (string-append "a day of " (month-name month) " " (number->string year))
                      day 1 (month-length year month))))

    (define (date-days date)
      (day-number (date-year date) (date-month date) (date-day date)))

    (define (date-week-day date)
      (floor-remainder (+ (date-days date) 4) 7))

    (define (days-into-year date)
      (- (date-days date) (day-number (date-year date) 1 1)))

    (define (date->seconds date)
      (+ (* (date-days date) 86400) (* (date-hour date) 3600) (* (date-minute date) 60)
         (date-second date) (- (date-zone-offset date))))

    ;; What the clocks of `zone` show at an instant.
    (define (date-at seconds nanosecond zone)
      (let*-values (((days seconds) (floor/ (+ seconds (zone-offset zone)) 86400))
                    ((year month day) (civil-day days)))
        (new-date nanosecond (remainder seconds 60) (remainder (quotient seconds 60) 60)
                  (quotient seconds 3600) day month year zone)))))
