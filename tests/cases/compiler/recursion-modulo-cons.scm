; A recursion that builds its list from the front cannot be told from one that conses as it returns.
(import (scheme base) (check))

(define (transform f items)
  (if (null? items) '() (cons (f (car items)) (transform f (cdr items)))))

(define (range from to)
  (if (= from to) '() (cons from (range (+ from 1) to))))

;; Each return to the third element gets a list of its own, and leaves the earlier ones alone.
(define (all-returns)
  (let ((results '()) (again #f))
    (let ((result ((hidden transform)
                   (lambda (x) (if (= x 3) (call/cc (lambda (k) (set! again k) x)) x))
                   '(1 2 3 4))))
      (set! results (cons result results))
      (if (< (length results) 3) (again (* 10 (length results))) results))))

(expect (all-returns) ((1 2 20 4) (1 2 10 4) (1 2 3 4)))

;; Collections come in the middle of these.
(expect (apply + ((hidden transform) (lambda (x) (car (make-list 5 x))) (range 0 200000)))
        19999900000)
(expect (list-tail ((hidden range) 0 300000) 299998) (299998 299999))

(define (append-onto items tail)
  (if (pair? items) (cons (car items) (append-onto (cdr items) tail)) tail))

(expect ((hidden append-onto) '(1 2) 3) (1 2 . 3))
(expect ((hidden append-onto) '() 3) 3)
(expect-error ((hidden transform) car '((1) (2) 3)))
(report)
