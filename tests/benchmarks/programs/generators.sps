#!r6rs
;;; Continuations as coroutines: a pipeline of generators over the leaves of a tree.

(import (rnrs) (workload common))

;; `produce` is given a procedure to yield with. The generator gives #f after the last item.
(define (make-generator produce)
  (define return #f)
  (define (yield item)
    (call/cc (lambda (k)
               (set! resume k)
               (return item))))
  (define resume
    (lambda (ignored)
      (produce yield)
      (return #f)))
  (lambda ()
    (call/cc (lambda (k)
               (set! return k)
               (resume #f)))))

(define (drain generator consume)
  (let ((item (generator)))
    (when item
      (consume item)
      (drain generator consume))))

(define (leaves tree)
  (make-generator
   (lambda (yield)
     (let walk ((tree tree))
       (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
             (else (yield tree)))))))

(define (keep wanted? source)
  (make-generator
   (lambda (yield) (drain source (lambda (item) (when (wanted? item) (yield item)))))))

(define (running-totals source)
  (make-generator
   (lambda (yield)
     (let ((total 0))
       (drain source (lambda (item)
                       (set! total (+ total item))
                       (yield total)))))))

(define tree
  (let ((random (make-random 12)))
    (let grow ((depth 16))
      (if (= depth 0)
          (random 100)
          (let ((left (grow (- depth 1))))
            (cons left (grow (- depth 1))))))))

(run-rounds
 (lambda ()
   (sum-over 10 (lambda (i)
                  (let ((sum 0))
                    (drain (running-totals (keep odd? (leaves tree)))
                           (lambda (total) (set! sum (mix sum total))))
                    sum)))))
