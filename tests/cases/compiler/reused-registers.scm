; Loops, tail calls and small procedures share the registers of the code around them.
(import (scheme base) (scheme case-lambda) (scheme lazy) (check))

;;; Arguments take the place of variables that later arguments still need.

(expect (let turn ((n 4) (a 'a) (b 'b) (c 'c)) (if (= n 0) (list a b c) (turn (- n 1) b c a)))
        (b c a))
(expect (let fib ((a 0) (b 1) (n 10)) (if (= n 0) a (fib b (+ a b) (- n 1)))) 55)
(expect (let collect ((i 0) (thunks '()))
          (if (= i 3)
              (map (lambda (thunk) (thunk)) thunks)
              (collect (+ i 1) (cons (lambda () i) thunks))))
        (2 1 0))
(expect (let ((x (hidden 1)))
          (let* ((go (lambda (a b c) (list a b c x))) (y (hidden 2)))
            (if (hidden #t) (let ((z (hidden 3))) (go x z y)) (go y y y))))
        (1 3 2 1))

(define (callee-among-arguments f g x) (g x f))
(expect (callee-among-arguments 1 cons 2) (2 . 1))
(define (more-than-it-took a) (vector a (+ a 1) a (hidden 4) a))
(expect (more-than-it-took 1) #(1 2 1 4 1))
(expect (let ((k (hidden 5)))
          (define (self f n) (if (= n 0) (list (eq? f self) k) ((hidden f) self (- n 1))))
          (self self 3))
        (#t 5))

(define shapes
  (case-lambda ((a) (shapes a a)) ((a b) (shapes a b a b)) ((a b . more) (list more b a))))
(expect (shapes 1) ((1 1) 1 1))

;;; Each turn of a loop has variables of its own.

(expect (let count ((i 0) (counters '()))
          (if (= i 2)
              (map (lambda (next) (next) (next)) counters)
              (count (+ i 1) (cons (lambda () (set! i (+ i 10)) i) counters))))
        (21 20))
(expect (let ((again #f) (seen '()))
          (let walk ((i 0) (path '()))
            (if (< i 3)
                (walk (+ i 1) (cons (call/cc (lambda (k) (when (= i 1) (set! again k)) i)) path))
                (set! seen (cons path seen))))
          (if (null? (cdr seen)) (again 'other) seen))
        ((2 other 0) (2 1 0)))

;;; Tests that are jumps

(define (classify a b c)
  (cond ((and (or a b) (not (if b c a))) 'first)
        ((or (and a #f) (not (or b c))) 'second)
        (else 'third)))
(expect (map classify '(#f #f #t #t #f) '(#f #t #f #t #f) '(#f #f #t #t #t))
        (second first third third third))
(expect (if (let ((x (hidden #f))) (if x x (not x))) 'used 'lost) used)
(expect (map (lambda (x) (case x ((1.5) 'flonum) ((#\a) 'char) ((a) 'symbol) (else 'other)))
             (list (/ (hidden 3.0) 2) #\a 'a 1))
        (flonum char symbol other))

;;; A small procedure is called by its name, whatever that has come to mean.

(define-record-type cell (make-cell value) cell? (value cell-value set-cell-value!))
(define (read-cell cell) (cell-value cell))
(define (constant) 1)
(define (read-constant) (constant))
(set! constant (lambda () 2))
(define (datum) '(a))
(expect (list (read-cell (make-cell 1)) (read-constant) (eq? (datum) (datum))) (1 2 #t))
(expect (effects (set-cell-value! (make-cell (note 1)) (note 2))) (1 2))
(expect-error (read-cell 'no-cell))
(expect-error (set-cell-value! 'no-cell 1))
(expect-error (let-values (((a b) (hidden 1))) a))
(expect-error (let-values (((a) (values 1 2))) a))

;;; In a small heap, a loop does not hold the head of the stream that it walks.

(define (from n) (delay (cons n (from (+ n 1)))))
(define (rest stream) (cdr (force stream)))
(define far 150000)

(define (from-parameter stream)
  (let walk ((stream stream) (n far)) (if (= n 0) (car (force stream)) (walk (rest stream) (- n 1)))))
(define (from-outer-loop stream)
  (let outer ((head stream) (rounds 1))
    (if (= rounds 0)
        (car (force head))
        (let inner ((stream head) (n far))
          (if (= n 0) (outer stream (- rounds 1)) (inner (rest stream) (- n 1)))))))
(define (from-closure stream limit)
  (lambda ()
    (let walk ((stream stream))
      (if (= (car (force stream)) limit) limit (walk (rest stream))))))
(expect (from-parameter (from 0)) 150000)
(expect (from-outer-loop (from 0)) 150000)
(expect ((from-closure (from 0) far)) 150000)
(define (before-call stream offset)
  (lambda () (let ((last ((hidden from-parameter) stream))) (+ last offset))))
(expect ((hidden (before-call (from 0) (hidden 1)))) 150001)
(report)
