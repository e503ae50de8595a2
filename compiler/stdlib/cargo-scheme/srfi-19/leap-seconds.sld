;;; Between the seconds of UTC, which leave out leap seconds, and those of TAI, which count them.

(define-library (cargo-scheme srfi-19 leap-seconds)
  (export utc->tai tai->utc leap-second?)
  (import (cargo-scheme primitives))
  (begin
    ;; From each of these seconds of UTC on, TAI is so far ahead. Before 1972 the two are the same.
    (define leads
      '((1483228800 . 37) (1435708800 . 36) (1341100800 . 35) (1230768000 . 34) (1136073600 . 33)
        (915148800 . 32) (867715200 . 31) (820454400 . 30) (773020800 . 29) (741484800 . 28)
        (709948800 . 27) (662688000 . 26) (631152000 . 25) (567993600 . 24) (489024000 . 23)
        (425865600 . 22) (394329600 . 21) (362793600 . 20) (315532800 . 19) (283996800 . 18)
        (252460800 . 17) (220924800 . 16) (189302400 . 15) (157766400 . 14) (126230400 . 13)
        (94694400 . 12) (78796800 . 11) (63072000 . 10)))

    ;; The latest lead that has begun.
    (define (lead-when begun?)
      (let search ((leads leads))
        (cond ((null? leads) 0)
              ((begun? (caar leads) (cdar leads)) (cdar leads))
              (else (search (cdr leads))))))

    (define (utc->tai second)
      (+ second (lead-when (lambda (start lead) (>= second start)))))

    ;; A leap second gives the second that follows it.
    (define (tai->utc second)
      (- second (lead-when (lambda (start lead) (>= second (+ start lead))))))

    ;; Whether this second of TAI is one that UTC calls 23:59:60.
    (define (leap-second? second)
      (= (tai->utc second) (tai->utc (+ second 1))))))
