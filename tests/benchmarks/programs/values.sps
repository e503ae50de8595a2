#!r6rs
;;; Multiple values: Euclid's algorithm, the calendar, and a tree that is split and measured.

(import (rnrs) (workload common))

(define (extended-gcd a b)
  (if (= b 0)
      (values a 1 0)
      (let*-values (((q r) (div-and-mod a b))
                    ((divisor x y) (extended-gcd b r)))
        (values divisor y (- x (* q y))))))

(define (clock seconds)
  (let*-values (((minutes second) (div-and-mod seconds 60))
                ((hours minute) (div-and-mod minutes 60))
                ((days hour) (div-and-mod hours 24)))
    (values days hour minute second)))

(define-record-type tree (fields left key right))

;; The trees of the keys below `key`, and of the others.
(define (split tree key)
  (cond ((not tree) (values #f #f))
        ((< (tree-key tree) key)
         (let-values (((low high) (split (tree-right tree) key)))
           (values (make-tree (tree-left tree) (tree-key tree) low) high)))
        (else
         (let-values (((low high) (split (tree-left tree) key)))
           (values low (make-tree high (tree-key tree) (tree-right tree)))))))

(define (insert-at-root tree key)
  (call-with-values (lambda () (split tree key))
    (lambda (low high) (make-tree low key high))))

(define (size-and-depth tree)
  (if tree
      (let-values (((left-size left-depth) (size-and-depth (tree-left tree)))
                   ((right-size right-depth) (size-and-depth (tree-right tree))))
        (values (+ left-size right-size 1) (+ (max left-depth right-depth) 1)))
      (values 0 0)))

(define keys
  (let ((random (make-random 14)))
    (tabulate 5000 (lambda (i) (random 1000000)))))

(run-rounds
 (lambda ()
   (list (sum-over 100000 (lambda (n)
                            (let-values (((divisor x y) (extended-gcd 1000003 (+ n 1))))
                              (+ divisor y))))
         (sum-over 300000 (lambda (n) (call-with-values (lambda () (clock (* n 977))) +)))
         (sum-over 15 (lambda (i)
                        (call-with-values
                            (lambda () (size-and-depth (fold-left insert-at-root #f keys)))
                          *))))))
