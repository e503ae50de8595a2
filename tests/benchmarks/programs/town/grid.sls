#!r6rs
;;; A rectangle of places, each with a value.

(library (town grid)
  (export make-place place=? make-grid grid-like grid-ref grid-set! for-each-neighbour)
  (import (rnrs))

  (define-record-type place (fields x y))
  (define-record-type (grid new-grid grid?) (fields width height cells))

  (define (place=? a b)
    (and (= (place-x a) (place-x b)) (= (place-y a) (place-y b))))

  (define (make-grid width height next-value)
    (let ((cells (make-vector (* width height))))
      (do ((i 0 (+ i 1)))
          ((= i (vector-length cells)) (new-grid width height cells))
        (vector-set! cells i (next-value)))))

  (define (grid-like grid value)
    (make-grid (grid-width grid) (grid-height grid) (lambda () value)))

  (define (index-of grid place)
    (+ (place-x place) (* (place-y place) (grid-width grid))))

  (define (grid-ref grid place)
    (vector-ref (grid-cells grid) (index-of grid place)))

  (define (grid-set! grid place value)
    (vector-set! (grid-cells grid) (index-of grid place) value))

  (define (for-each-neighbour visit grid place)
    (let ((x (place-x place)) (y (place-y place)))
      (when (> x 0) (visit (make-place (- x 1) y)))
      (when (> y 0) (visit (make-place x (- y 1))))
      (when (< (+ x 1) (grid-width grid)) (visit (make-place (+ x 1) y)))
      (when (< (+ y 1) (grid-height grid)) (visit (make-place x (+ y 1)))))))
