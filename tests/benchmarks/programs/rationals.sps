#!r6rs
;;; Exact fractions, small and large: a linear system, Bernoulli numbers, and the odds of dice.

(import (rnrs) (workload common))

;; Each row is the coefficients of an equation, and then its constant.
(define (solve rows)
  (if (null? rows)
      '()
      (let* ((pivot (map (lambda (x) (/ x (caar rows))) (cdar rows)))
             (rest (solve (map (lambda (row)
                                 (map (lambda (x p) (- x (* p (car row)))) (cdr row) pivot))
                               (cdr rows)))))
        (cons (- (apply + (map * pivot (append rest '(-1))))) rest))))

(define (hilbert-system size)
  (tabulate size (lambda (i) (append (tabulate size (lambda (j) (/ 1 (+ i j 1)))) '(1)))))

(define (bernoulli n)
  (let ((row (make-vector (+ n 1))))
    (do ((m 0 (+ m 1)))
        ((> m n) (vector-ref row 0))
      (vector-set! row m (/ 1 (+ m 1)))
      (do ((j m (- j 1)))
          ((= j 0))
        (vector-set! row (- j 1) (* j (- (vector-ref row (- j 1)) (vector-ref row j))))))))

;; The chance of each total, from the least up.
(define (odds dice sides)
  (if (= dice 0)
      '#(1)
      (let* ((before (odds (- dice 1) sides))
             (after (make-vector (+ (vector-length before) sides -1) 0)))
        (do ((total 0 (+ total 1)))
            ((= total (vector-length before)) after)
          (do ((face 0 (+ face 1)))
              ((= face sides))
            (vector-set! after (+ total face)
                         (+ (vector-ref after (+ total face))
                            (/ (vector-ref before total) sides))))))))

(run-rounds
 (lambda ()
   (list (apply + (solve (hilbert-system 36)))
         (denominator (bernoulli 150))
         (sum-over 19 (lambda (i) (apply max (vector->list (odds 8 (+ i 2)))))))))
