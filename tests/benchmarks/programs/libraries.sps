#!r6rs
;;; Shortest routes across a town, with the inner loop spread over three libraries.

(import (rnrs) (town grid) (town routes) (workload common))

(define town
  (let ((random (make-random 18)))
    (make-grid 120 120 (lambda () (+ 1 (random 9))))))

(run-rounds
 (lambda ()
   (tabulate 16 (lambda (i) (cheapest-route town (make-place i 0) (make-place 119 (- 119 i)))))))
