; An assigned variable is one location, shared by closures and by each return of a continuation.
(import (scheme base) (check))

(define (make-account balance)
  (values (lambda () balance) (lambda (n) (set! balance (+ balance n)))))
(expect (let-values (((get add!) (make-account 10)) ((other _) (make-account 0)))
          (add! 5)
          (add! 7)
          (list (get) (other)))
        (22 0))

; A copy is taken when it is bound, not when it is used.
(expect (let* ((x (hidden 1)) (y x)) (set! x 2) (list x y)) (2 1))
(expect (let* ((x 1) (y x) (f (lambda () y))) (set! x 2) (f)) 1)
(expect (let ((x 1)) ((lambda (y) (set! x 2) y) x)) 1)
(expect (let ((x 1)) ((lambda (y) (set! y 2)) x) x) 1)
(define global 1)
(define (change-global!) (set! global (+ global 1)))
(expect (let ((old global)) (change-global!) (list old global)) (1 2))

; Each turn of a loop has its own locations.
(expect (let loop ((i 0) (thunks '()))
          (if (= i 3)
              (map (lambda (thunk) (thunk) (thunk)) thunks)
              (loop (+ i 1) (cons (lambda () (set! i (+ i 10)) i) thunks))))
        (22 21 20))
(expect (do ((i 0 (+ i 1)) (seen '() (cons i seen))) ((> i 5) seen) (set! i (+ i 1))) (5 3 1))

; What is known of a variable ends where it may be assigned.
(expect-error (let* ((x (hidden '(1))) (spoil! (lambda () (set! x 5))))
                (and (pair? x) (begin ((hidden spoil!)) (car x)))))
(expect (let ((x 1)) (when (hidden #t) (set! x 1.5)) (+ x 1)) 2.5)
(expect (let ((f car)) (set! f cdr) (f '(1 . 2))) 2)
(define (replaced) 'old)
(define (call-replaced) (replaced))
(expect (let ((before (call-replaced))) (set! replaced (lambda () 'new)) (list before (replaced)))
        (old new))
(expect (let loop ((n 0)) (set! loop (lambda (n) (list 'left n))) (loop (+ n 1))) (left 1))
(expect ((lambda rest (set! rest (cdr rest)) rest) 1 2 3) (2 3))

; No closure captures these, and yet a continuation must not restore their old values.
(define again #f)
(define (mark) (call/cc (lambda (k) (set! again k))))
(expect (let ((turns 0)) (mark) (set! turns (+ turns 1)) (if (< turns 5) (again #f) turns)) 5)
(expect (let ((x 0)) (guard (e (#t x)) (set! x 1) (car (hidden 0)) (set! x 2))) 1)
(expect (let ((x 0)) (call/cc (lambda (k) (set! x 1) (k 0) (set! x 2))) x) 1)

; A binding that is made again by a continuation is a new location.
(define getters '())
(expect (let ((x (begin (mark) (length getters))))
          (set! getters (cons (lambda () (set! x (* x 10)) x) getters))
          (if (< x 2) (again #f) (map (lambda (get) (get)) getters)))
        (20 10 0))
(report)
