;;; Builds and sorts lists, by `map` and by `parallel-map`. The lines are as those of jobs.scm, but
;;; have the time that has passed.

(import (scheme base) (scheme time) (scheme write) (srfi 1) (srfi 132) (cargo-scheme parallel))

(define (median seed)
  (let ((numbers (unfold (lambda (state) (= (car state) 0))
                         cdr
                         (lambda (state) (cons (- (car state) 1) (modulo (* (cdr state) 48271) 2147483647)))
                         (cons 50001 (+ seed 1)))))
    (list-ref (list-sort < numbers) 25000)))

(define (job name map)
  (let* ((before (current-jiffy))
         (check (fold + 0 (map median (iota 1000))))
         (seconds (/ (- (current-jiffy) before) (jiffies-per-second))))
    (for-each display (list name "\t" (* 1000.0 seconds) "\t" check "\n"))))

(job "map" map)
(job "parallel-map" parallel-map)
