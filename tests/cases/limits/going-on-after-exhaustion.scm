; A program can catch each way of running out of memory, and go on, as often as it likes.
(import (scheme base) (check)
        (only (rnrs) implementation-restriction-violation? make-eqv-hashtable hashtable-set!))

(define (exhausts? thunk)
  (guard (problem (#t (implementation-restriction-violation? problem)))
    (thunk)
    #f))

(define (recurse n) (+ 1 (recurse n)))
(define (count-up n) (if (= n 0) 0 (+ 1 (count-up (- n 1)))))

(do ((round 0 (+ round 1))) ((= round 3))
  (expect (exhausts? (lambda () (recurse 0))) #t)
  (expect (exhausts? (lambda () (let grow ((items '())) (grow (cons items items))))) #t)
  (expect (count-up 10000) 10000))

(expect (exhausts? (lambda () (let double ((text "a")) (double (string-append text text))))) #t)
(expect (exhausts? (lambda () (let grow ((all '())) (grow (cons (make-vector 50000) all))))) #t)
(expect (exhausts? (lambda ()
                     (let ((table (make-eqv-hashtable)))
                       (do ((key 0 (+ key 1))) (#f) (hashtable-set! table key key)))))
        #t)
(expect (exhausts? (lambda ()
                     (let ((port (open-output-string)) (line (make-string 1000 #\a)))
                       (let more () (write-string line port) (more)))))
        #t)

; Every extent that the recursion entered is left, and a parameter gets its value back.
(define open-extents 0)
(define depth (make-parameter 0))
(define (wind)
  (dynamic-wind (lambda () (set! open-extents (+ open-extents 1)))
                wind
                (lambda () (set! open-extents (- open-extents 1)))))
(define (bind) (parameterize ((depth (+ (depth) 1))) (bind)))

(expect (exhausts? wind) #t)
; The limit may be met just after a `before` thunk, whose extent is then never entered.
(expect (<= 0 open-extents 1) #t)
(expect (parameterize ((depth 0)) (exhausts? bind)) #t)
(expect (depth) 0)

; A handler has room to work before it escapes.
(expect (call/cc (lambda (return)
                   (with-exception-handler (lambda (problem) (return (count-up 1000)))
                                           (lambda () (recurse 0)))))
        1000)
(report)
