#!r6rs
;;; Continuations that are entered many times: a search that goes back to its last choice.

(import (rnrs) (workload common))

(define choices '())

(define (fail)
  (let ((retry (car choices)))
    (set! choices (cdr choices))
    (retry)))

(define (choose low high)
  (call/cc
   (lambda (k)
     (let try ((n low))
       (when (> n high) (fail))
       (set! choices (cons (lambda () (try (+ n 1))) choices))
       (k n)))))

(define (count-solutions search)
  (let ((count 0))
    (call/cc
     (lambda (done)
       (set! choices (list (lambda () (done count))))
       (search)
       (set! count (+ count 1))
       (fail)))))

(define (attacks? column placed distance)
  (and (pair? placed)
       (or (= (car placed) column)
           (= (abs (- (car placed) column)) distance)
           (attacks? column (cdr placed) (+ distance 1)))))

(define (queens rows size)
  (if (= rows 0)
      '()
      (let* ((placed (queens (- rows 1) size))
             (column (choose 1 size)))
        (when (attacks? column placed 1) (fail))
        (cons column placed))))

(define (right-triangle limit)
  (let* ((a (choose 1 limit)) (b (choose a limit)) (c (choose b limit)))
    (unless (= (+ (* a a) (* b b)) (* c c)) (fail))))

(run-rounds
 (lambda ()
   (let ((boards (count-solutions (lambda () (queens 10 10)))))
     (list boards (count-solutions (lambda () (right-triangle 250)))))))
