; Mutually recursive procedures see their variables and each other, whichever of them escape.
(import (scheme base) (check))

(define (none-escapes a b n)
  (define (f n) (if (= n 0) a (g (- n 1))))
  (define (g n) (if (= n 0) b (list (f (- n 1)))))
  (f n))
(expect (list (none-escapes 'a 'b 4) (none-escapes 'a 'b 3)) (((a)) (b)))

(define (one-escapes a b c)
  (define (f n) (if (= n 0) a (g (- n 1))))
  (define (g n) (if (= n 0) b (h (- n 1))))
  (define (h n) (if (= n 0) c (f (- n 1))))
  g)
(expect (map (hidden (one-escapes 'a 'b 'c)) '(0 1 2 3 1000)) (b c a b c))

(define (all-escape x)
  (letrec ((f (lambda () (list x g))) (g (lambda () (list x h))) (h (lambda () (list x f))))
    f))
(define (next procedure) (cadr (procedure)))
(expect (let ((f (all-escape 1))) (list (eq? f (next f)) (eq? f (next (next (next f)))))) (#f #t))
(expect (map (lambda (x) (car ((next (all-escape x))))) '(1 2)) (1 2))

(define (returns-itself x) (define (self) (if x self x)) self)
(expect (let ((f (returns-itself (hidden 1)))) (eq? f ((f)))) #t)
(define (needs-nothing) (define (self) self) self)
(expect (let ((f (needs-nothing))) (eq? f (f))) #t)
(expect (let* ((x (hidden 1)) (f (lambda () x))) (eq? (hidden f) (hidden f))) #t)
(expect (let* ((x (hidden 1)) (f (lambda () x)) (get (lambda () f))) (eq? (get) (get))) #t)

; Data in the middle of a group.
(define (with-data x)
  (define (early) (cons x (late)))
  (define table (vector early (lambda () size)))
  (define size (vector-length table))
  (define (late) ((vector-ref table 1)))
  ((vector-ref table 0)))
(expect (with-data 'x) (x . 2))

; A procedure that never escapes, called from one that does, three levels down.
(define (nested a)
  (define (outer b)
    (define (middle c) (if (= c 0) (list a b) (inner (- c 1))))
    (define (inner c) (lambda (d) (if d (middle c) (outer (+ b 1)))))
    (middle 1))
  (outer 0))
(expect ((((nested 'a) #f) #f) #t) (a 2))

(define (many-free a b c d e f g h i j k l)
  (define (left n) (if (= n 0) (list a b c d e f) (cons n (right (- n 1)))))
  (define (right n) (if (= n 0) (list g h i j k l) (cons n (left (- n 1)))))
  (append (left 1) (left 2)))
(expect ((hidden many-free) 'a 'b 'c 'd 'e 'f 'g 'h 'i 'j 'k 'l) (1 g h i j k l 2 1 a b c d e f))

; Self-application must not make the inliner loop.
(define (fix f) ((lambda (x) (x x)) (lambda (x) (f (lambda (n) ((x x) n))))))
(expect ((fix (lambda (fact) (lambda (n) (if (= n 0) 1 (* n (fact (- n 1))))))) 10) 3628800)
(expect (procedure? (lambda () ((lambda (x) (x x)) (lambda (x) (x x))))) #t)
(define (spin) (spin))
(define (ping) (pong))
(define (pong) (ping))
(expect (if (hidden #f) (begin (spin) (ping)) 'skipped) skipped)
(report)
