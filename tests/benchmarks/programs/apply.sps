#!r6rs
;;; Rest arguments, `case-lambda` and `apply`: objects that take messages, and matrices as lists.

(import (rnrs) (workload common))

(define (make-object . methods)
  (lambda (message . arguments)
    (apply (cdr (assq message methods)) arguments)))

(define (make-tally)
  (let ((total 0) (largest 0))
    (make-object (cons 'add! (lambda amounts (set! total (apply + total amounts))))
                 (cons 'note! (lambda amounts (set! largest (apply max largest amounts))))
                 (cons 'report (case-lambda
                                 (() (list total largest))
                                 ((unit) (div total unit)))))))

(define (curry f . first)
  (lambda rest (apply f (append first rest))))

(define (compose f . others)
  (if (null? others)
      f
      (let ((g (apply compose others)))
        (lambda arguments (f (apply g arguments))))))

(define (multiply a b)
  (let ((columns (apply map list b)))
    (map (lambda (row) (map (lambda (column) (mod (apply + (map * row column)) 1009)) columns))
         a)))

(define matrix
  (let ((random (make-random 15)))
    (tabulate 12 (lambda (i) (tabulate 12 (lambda (j) (random 1009)))))))

(run-rounds
 (lambda ()
   (let ((tally (make-tally))
         (weigh (compose abs (curry - 500) (curry * 3) min)))
     (do ((i 0 (+ i 1)))
         ((= i 400000))
       (tally 'add! i (weigh i 700 (mod i 1000)) 1)
       (tally 'note! (tally 'report 1000) i))
     (list (tally 'report)
           (car (fold-left multiply matrix (tabulate 600 (lambda (i) matrix))))))))
