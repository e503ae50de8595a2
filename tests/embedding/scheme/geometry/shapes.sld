(define-library (geometry shapes)
  (export circle-area convex? total-area)
  (import (scheme base) (srfi 1))
  (begin
    ;; The area of a circle.
    (define (circle-area radius)
      (* 3.141592653589793 radius radius))

    ;; Whether a polygon with these angles is convex.
    (define (convex? angles)
      (every (lambda (angle) (< angle 180)) angles))

    ;; The sum of what `area` gives for each size.
    (define (total-area area . sizes)
      (apply + (map area sizes)))))
