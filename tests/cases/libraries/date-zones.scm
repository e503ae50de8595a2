; SRFI 19's dates and Chez Scheme's follow the zone that putenv names.
(import (scheme base) (prefix (chezscheme) chez:) (check) (srfi 19))

(define (local text) (date->string (string->date text "~1 ~H:~M") "~1 ~H:~M ~z ~Z"))
(define (chez-parts date)
  (list (chez:date-and-time date) (chez:date-zone-offset date) (chez:date-dst? date)
        (chez:date-zone-name date)))

(chez:putenv "TZ" "EST5EDT,M3.2.0,M11.1.0")
(expect (local "2021-01-15 12:00") "2021-01-15 12:00 -0500 EST")
(expect (local "2021-07-15 12:00") "2021-07-15 12:00 -0400 EDT")
; The clocks skip the first, and show the second twice.
(expect (local "2021-03-14 02:30") "2021-03-14 03:30 -0400 EDT")
(expect (local "2021-11-07 01:30") "2021-11-07 01:30 -0400 EDT")
(expect (local "123456-07-01 00:00") "123456-07-01 00:00 -0400 EDT")
(expect (date-zone-offset (julian-day->date 2459411)) -14400)

(expect (chez-parts (chez:make-date 0 0 0 12 15 7 2021))
        ("Thu Jul 15 12:00:00 2021" -14400 #t "EDT"))
(expect (chez-parts (chez:make-date 0 0 0 12 15 7 2021 -14400))
        ("Thu Jul 15 12:00:00 2021" -14400 #f #f))
(expect (chez-parts (chez:time-utc->date (make-time time-utc 0 1636264800)))
        ("Sun Nov  7 01:00:00 2021" -18000 #f "EST"))

(chez:putenv "TZ" ":Asia/Kolkata")
(expect (local "2021-07-15 12:00") "2021-07-15 12:00 +0530 IST")
(chez:putenv "TZ" "No/Such_Zone")
(expect (local "2021-07-15 12:00") "2021-07-15 12:00 Z UTC")

(report)
