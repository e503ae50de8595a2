;; Every clock counts from the start of the program, and the processor's stand still in sleep.
(import (chezscheme) (only (scheme time) current-jiffy jiffies-per-second) (check))

(define (seconds time) (+ (time-second time) (/ (time-nanosecond time) 1e9)))
(define (clock type) (seconds (current-time type)))
(define (nap) (sleep (make-time 'time-duration 300000000 0)))

(nap)
(expect (>= (/ (current-jiffy) (jiffies-per-second)) 0.3) #t)
(expect (>= (clock 'time-monotonic) 0.3) #t)

(define (advance-in-nap read-clock)
  (let ([before (read-clock)])
    (nap)
    (- (read-clock) before)))

(expect (< (advance-in-nap (lambda () (+ (clock 'time-process) (clock 'time-thread)))) 0.25) #t)

(define costs (let ([before (statistics)]) (nap) (sstats-difference (statistics) before)))

(expect (< (seconds (sstats-cpu costs)) 0.25 (seconds (sstats-real costs))) #t)

(collect)
(expect (let* ([collector (clock 'time-collector-cpu)]
               [thread (clock 'time-thread)]
               [process (clock 'time-process)])
          (and (> collector 0) (<= collector thread process)))
        #t)
(report)
