;;; MzScheme's dates, which are in the local zone.

(define-library (cargo-scheme mzscheme dates)
  (export seconds->date date make-date struct:date date? date-second date-minute date-hour date-day
          date-month date-year date-week-day date-year-day date-dst? date-time-zone-offset)
  (import (scheme base)
          (only (cargo-scheme checks) check-integer)
          (only (cargo-scheme mzscheme structs) define-struct)
          (prefix (cargo-scheme chez dates) chez:)
          (prefix (only (cargo-scheme chez time) make-time) chez:))
  (begin
    (define-struct date
      (second minute hour day month year week-day year-day dst? time-zone-offset) #f)

    (define (seconds->date seconds)
      (check-integer 'seconds->date seconds)
      (let ((date (chez:time-utc->date (chez:make-time 'time-utc 0 seconds))))
        (make-date (chez:date-second date) (chez:date-minute date) (chez:date-hour date)
                   (chez:date-day date) (chez:date-month date) (chez:date-year date)
                   (chez:date-week-day date) (chez:date-year-day date) (chez:date-dst? date)
                   (chez:date-zone-offset date))))))
