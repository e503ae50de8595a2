; In a small heap, what is no longer needed is let go, and running out is a condition like another.
(import (scheme base) (scheme lazy) (check))

(define (name n) (string->symbol (string-append (make-string 200 #\s) (number->string n))))
(expect (do ((i 0 (+ i 1))) ((= i 200000) 'symbols) (hidden (name i))) symbols)
(expect (do ((i 0 (+ i 1))) ((= i 200) 'large) (hidden (make-bytevector 1000000 0))) large)

; A closure holds only the variables that it uses.
(define (small-closure) (let* ((big (make-vector 100000 1)) (n (vector-length big))) (lambda () n)))
(expect (do ((i 0 (+ i 1)) (all '() (cons (small-closure) all))) ((= i 100) ((car all)))) 100000)

(define (countdown n) (if (= n 0) (delay 'forced) (delay-force (countdown (- n 1)))))
(expect (force (countdown 1000000)) forced)
(define (from n) (delay (cons n (from (+ n 1)))))
(define (nth stream n) (if (= n 0) (car (force stream)) (nth (cdr (force stream)) (- n 1))))
(expect (nth (from 0) 1000000) 1000000)

(define (exhausts? thunk) (guard (problem (#t (error-object? problem))) (thunk) #f))
(expect (exhausts? (lambda () (make-vector 100000000 0))) #t)
(expect (exhausts? (lambda () (let grow ((l '())) (grow (hidden (cons (make-vector 100) l)))))) #t)
(expect (exhausts? (lambda () (let deeper ((n 0)) (+ 1 (deeper (+ n 1)))))) #t)
(expect (length (make-list 100000 'room-again)) 100000)
(report)
