;;; Keeps the given megabytes of pairs alive while it replaces them all three times, and prints the
;;; longest gap between two turns of its loop, in milliseconds of real time.

(import (chezscheme) (workload common))

;; With its slot in the vector, a list of so many pairs takes 1,000 bytes.
(define pairs 62)
(define lists (make-vector (* (argument 1) 1000) '()))

;; The first pass fills the vector.
(define passes 4)

(define (nanoseconds)
  (let ((now (current-time 'time-monotonic)))
    (+ (* (time-second now) 1000000000) (time-nanosecond now))))

(define longest-gap
  (let ((count (vector-length lists)))
    (let loop ((turn 0) (before (nanoseconds)) (longest 0))
      (if (= turn (* passes count))
          longest
          (begin
            (vector-set! lists (mod turn count) (make-list pairs (div turn count)))
            (let ((now (nanoseconds)))
              (loop (+ turn 1) now (max longest (- now before)))))))))

;; This use keeps the lists alive to the end.
(vector-for-each (lambda (items) (assert (= (list-ref items (- pairs 1)) (- passes 1)))) lists)
(printf "~,3f\n" (/ longest-gap 1e6))
