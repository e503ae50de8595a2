#!r6rs
;;; Flonums in records, with generic arithmetic: mirrored spheres under one light.

(import (rnrs) (workload common))

(define-record-type vec (fields x y z))
(define-record-type sphere (fields centre radius shine))

(define (add a b)
  (make-vec (+ (vec-x a) (vec-x b)) (+ (vec-y a) (vec-y b)) (+ (vec-z a) (vec-z b))))

(define (subtract a b)
  (make-vec (- (vec-x a) (vec-x b)) (- (vec-y a) (vec-y b)) (- (vec-z a) (vec-z b))))

(define (scale k a)
  (make-vec (* k (vec-x a)) (* k (vec-y a)) (* k (vec-z a))))

(define (dot a b)
  (+ (* (vec-x a) (vec-x b)) (* (vec-y a) (vec-y b)) (* (vec-z a) (vec-z b))))

(define (unit a)
  (scale (/ 1.0 (sqrt (dot a a))) a))

(define light (unit (make-vec 1.0 2.0 -1.5)))

(define scene
  (cons (make-sphere (make-vec 0.0 -101.0 5.0) 100.0 0.2)
        (tabulate 8 (lambda (i)
                      (make-sphere (make-vec (- (* 0.9 i) 3.1) (* 0.4 (mod i 3)) (+ 5.0 (mod i 2)))
                                   0.6
                                   0.5)))))

(define (distance-to sphere origin direction)
  (let* ((offset (subtract (sphere-centre sphere) origin))
         (along (dot offset direction))
         (radius (sphere-radius sphere))
         (square (- (+ (* along along) (* radius radius)) (dot offset offset))))
    (and (> square 0.0)
         (let ((distance (- along (sqrt square))))
           (and (> distance 1e-6) distance)))))

(define (brightness origin direction depth)
  (let search ((spheres scene) (nearest #f) (least 1e9))
    (cond ((pair? spheres)
           (let ((distance (distance-to (car spheres) origin direction)))
             (if (and distance (< distance least))
                 (search (cdr spheres) (car spheres) distance)
                 (search (cdr spheres) nearest least))))
          (nearest (shade nearest (add origin (scale least direction)) direction depth))
          (else 0.1))))

(define (shade sphere point direction depth)
  (let* ((normal (unit (subtract point (sphere-centre sphere))))
         (bounce (subtract direction (scale (* 2.0 (dot direction normal)) normal))))
    (+ (if (exists (lambda (other) (distance-to other point light)) scene)
           0.0
           (max 0.0 (dot normal light)))
       (if (= depth 0) 0.0 (* (sphere-shine sphere) (brightness point bounce (- depth 1)))))))

(define (pixel x y size)
  (let ((direction (unit (make-vec (- (/ x size) 0.5) (- 0.5 (/ y size)) 1.0))))
    (exact (floor (* 255.0 (min 1.0 (brightness (make-vec 0.0 0.0 0.0) direction 3)))))))

(run-rounds
 (lambda ()
   (sum-over 140 (lambda (y) (sum-over 140 (lambda (x) (pixel (inexact x) (inexact y) 140.0)))))))
