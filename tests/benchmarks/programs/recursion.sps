#!r6rs
;;; Plain recursion, hundreds of thousands of calls deep.

(import (rnrs) (workload common))

(define (range from to)
  (if (= from to) '() (cons from (range (+ from 1) to))))

(define (transform f items)
  (if (null? items) '() (cons (f (car items)) (transform f (cdr items)))))

(define (merge-ordered a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((< (car b) (car a)) (cons (car b) (merge-ordered a (cdr b))))
        (else (cons (car a) (merge-ordered (cdr a) b)))))

(define (total items)
  (if (null? items) 0 (+ (car items) (total (cdr items)))))

;; The number of cells that a flood from the corner of an open square reaches.
(define (flood size)
  (let ((wet (make-vector (* size size) #f)))
    (let spread ((x 0) (y 0))
      (cond ((not (and (< -1 x size) (< -1 y size))) 0)
            ((vector-ref wet (+ x (* y size))) 0)
            (else (vector-set! wet (+ x (* y size)) #t)
                  (let* ((east (spread (+ x 1) y))
                         (west (spread (- x 1) y))
                         (south (spread x (+ y 1))))
                    (+ 1 east west south (spread x (- y 1)))))))))

(run-rounds
 (lambda ()
   (let ((numbers (range 0 400000)))
     (list (total (merge-ordered numbers (transform (lambda (n) (* n 2)) numbers)))
           (fold-right (lambda (n sum) (mix sum n)) 0 numbers)
           (flood 500)))))
