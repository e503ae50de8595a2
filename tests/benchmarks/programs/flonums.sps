#!r6rs
;;; Flonums in vectors and loops, with the `fl` operations: heat in a plate, and an orbit.

(import (rnrs) (workload common))

(define (make-plate size)
  (list->vector (tabulate size (lambda (row) (make-vector size (if (= row 0) 100.0 1.0))))))

(define (diffuse! from to)
  (let ((last (- (vector-length from) 1)))
    (do ((i 1 (+ i 1)))
        ((= i last))
      (let ((above (vector-ref from (- i 1)))
            (row (vector-ref from i))
            (below (vector-ref from (+ i 1))))
        (do ((j 1 (+ j 1)))
            ((= j last))
          (let ((down (fl+ (vector-ref above j) (vector-ref below j)))
                (across (fl+ (vector-ref row (- j 1)) (vector-ref row (+ j 1)))))
            (vector-set! (vector-ref to i) j (fl* 0.25 (fl+ down across)))))))))

(define (centre-temperature size steps)
  (do ((step 0 (+ step 1))
       (from (make-plate size) to)
       (to (make-plate size) from))
      ((= step steps) (vector-ref (vector-ref from (div size 2)) (div size 2)))
    (diffuse! from to)))

(define (farthest-point steps dt)
  (let move ((step 0) (x 1.0) (y 0.0) (vx 0.0) (vy 1.2) (farthest 0.0))
    (if (= step steps)
        farthest
        (let* ((r (flsqrt (fl+ (fl* x x) (fl* y y))))
               (pull (fl/ dt (fl* r (fl* r r))))
               (vx (fl- vx (fl* pull x)))
               (vy (fl- vy (fl* pull y))))
          (move (+ step 1) (fl+ x (fl* dt vx)) (fl+ y (fl* dt vy)) vx vy (flmax r farthest))))))

(run-rounds
 (lambda ()
   (map (lambda (x) (exact (round (* x 1e6))))
        (list (centre-temperature 64 1000) (farthest-point 1000000 0.001)))))
