;;; Chez Scheme's dates. A date is in the local zone unless it is given an offset.

(define-library (cargo-scheme chez dates)
  (export make-date date? date-nanosecond date-second date-minute date-hour date-day date-month
          date-year date-zone-offset date-week-day (rename days-into-year date-year-day) date-dst?
          date-zone-name current-date time-utc->date date->time-utc date-and-time)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme calendar)
          (cargo-scheme chez time)
          (cargo-scheme local-zone))
  (begin
    (define (check-fields nanosecond second minute hour day month year)
      (check-date-fields 'make-date nanosecond second minute hour day month year 61)
      (unless (<= 1 year 9999) (wrong-type 'make-date "a year from 1 to 9999" year)))

    (define make-date
      (case-lambda
        ((nanosecond second minute hour day month year)
         (check-fields nanosecond second minute hour day month year)
         (local-date nanosecond second minute hour day month year))
        ((nanosecond second minute hour day month year offset)
         (check-fields nanosecond second minute hour day month year)
         (new-date nanosecond second minute hour day month year (fixed-zone 'make-date offset)))))

    (define (date->time-utc date)
      (check-date 'date->time-utc date)
      (make-time 'time-utc (date-nanosecond date) (date->seconds date)))

    (define (date-in zone-at time)
      (let-values (((second nanosecond)
                    (floor/ (nanoseconds-of 'time-utc->date 'time-utc time) billion)))
        (date-at second nanosecond (zone-at second))))

    (define time-utc->date
      (case-lambda
        ((time) (date-in local-zone time))
        ((time offset) (date-in (lambda (second) (fixed-zone 'time-utc->date offset)) time))))

    (define current-date
      (case-lambda
        (() (time-utc->date (current-time)))
        ((offset) (time-utc->date (current-time) offset))))

    (define date-and-time
      (case-lambda
        (() (date-and-time (current-date)))
        ((date)
         (define (two-digits fill n) (string-append (if (< n 10) fill "") (number->string n)))
         (check-date 'date-and-time date)
         (string-append (substring (week-day-name (date-week-day date)) 0 3) " "
                        (substring (month-name (date-month date)) 0 3) " "
                        (two-digits " " (date-day date)) " " (two-digits "0" (date-hour date)) ":"
                        (two-digits "0" (date-minute date)) ":" (two-digits "0" (date-second date))
                        " "
                        (number->string (date-year date))))))))
