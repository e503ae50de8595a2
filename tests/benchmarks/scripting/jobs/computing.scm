;;; The jobs that are the same here and in Steel.

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

;; How many primes are below `limit`.
(define (sieve limit)
  (define composite (make-vector limit #f))
  (define (strike! multiple step)
    (when (< multiple limit)
      (vector-set! composite multiple #t)
      (strike! (+ multiple step) step)))
  (let loop ((n 2) (count 0))
    (cond ((= n limit) count)
          ((vector-ref composite n) (loop (+ n 1) count))
          (else (strike! (* n 2) n) (loop (+ n 1) (+ count 1))))))

;; How many steps of the logistic map end above a half.
(define (orbits steps)
  (let loop ((step 0) (x 0.25) (count 0))
    (if (= step steps)
        count
        (let ((next (* (* 3.9 x) (- 1.0 x))))
          (loop (+ step 1) next (if (> next 0.5) (+ count 1) count))))))

(define (call-host add count)
  (let loop ((n 0) (sum 0))
    (if (= n count) sum (loop (+ n 1) (add sum n)))))
