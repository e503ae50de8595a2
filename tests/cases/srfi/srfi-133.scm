(import (scheme base) (srfi 133) (check) (blame))

(define letters '#(a b c d e))

;; What `change!` makes of a copy of `letters`.
(define (changed change!)
  (let ((copy (vector-copy letters)))
    (change! copy)
    copy))

;;; What R7RS has too

(expect (vector-append (make-vector 1 0) (vector 1) (list->vector '(2)) (vector-copy letters 4))
        #(0 1 2 e))
(expect (list (vector? letters) (vector-length letters) (vector-ref letters 1)) (#t 5 b))
(expect (vector->list (vector-map + '#(1 2) '#(10 20 30))) (11 22))
(expect (effects (vector-for-each note '#(1 2))) (1 2))
(expect (vector->string (string->vector "abc" 1)) "bc")
(expect (changed (lambda (v) (vector-set! v 0 0) (vector-fill! v 1 1 3) (vector-copy! v 4 '#(2))))
        #(0 1 1 d 2))

;;; Constructors

(expect (vector-unfold square 4) #(0 1 4 9))
(expect (vector-unfold (lambda (i x) (values (cons i x) (* x 2))) 3 5) #((0 . 5) (1 . 10) (2 . 20)))
(expect (vector-unfold (lambda (i a b) (values a b (+ a b))) 7 0 1) #(0 1 1 2 3 5 8))
(expect (vector-unfold-right (lambda (i x) (values (cons i x) (* x 2))) 2 5) #((0 . 10) (1 . 5)))
(expect (list (vector-unfold car 0) (vector-unfold-right car 0 1)) (#() #()))
(expect (changed (lambda (v) (vector-unfold! - v 1 3))) #(a -1 -2 d e))
(expect (changed (lambda (v) (vector-unfold-right! (lambda (i x) (values x (+ x 1))) v 1 4 7)))
        #(a 9 8 7 e))
(expect (vector-concatenate (list '#(1) '#() letters)) #(1 a b c d e))
(expect (vector-append-subvectors letters 3 5 '#(1) 1 1 letters 0 1) #(d e a))
(expect (list (vector-append-subvectors) (vector-concatenate '())) (#() #()))

;;; Reversing

(expect (list (vector-reverse-copy letters) (vector-reverse-copy letters 3)) (#(e d c b a) #(e d)))
(expect (changed vector-reverse!) #(e d c b a))
(expect (changed (lambda (v) (vector-reverse! v 1 3))) #(a c b d e))
(expect (changed (lambda (v) (vector-swap! v 0 4))) #(e b c d a))
(expect (changed (lambda (v) (vector-reverse-copy! v 3 '#(1 2)))) #(a b c 2 1))
(expect (changed (lambda (v) (vector-reverse-copy! v 1 v 0 4))) #(a d c b a))
(expect (changed (lambda (v) (vector-reverse-copy! v 0 v 2))) #(e d c d e))
(expect (list (reverse-vector->list letters) (reverse-vector->list letters 1 3))
        ((e d c b a) (c b)))
(expect (reverse-list->vector '(1 2 3)) #(3 2 1))

;;; Predicates

(expect (map vector-empty? '(#() #(#()))) (#t #f))
(expect (list (vector= =) (vector= = '#(1)) (vector= = '#(1) '#(1.0) '#(1))) (#t #t #t))
(expect (list (vector= = '#(1) '#(1 2)) (vector= = '#(1) '#(1) '#(2))) (#f #f))

;;; Iteration

(expect (vector-fold list 0 '#(1 2)) ((0 1) 2))
(expect (vector-fold list 0 '#(1 2) letters) ((0 1 a) 2 b))
(expect (vector-fold list 0 letters letters '#(1)) (0 a a 1))
(expect (vector-fold-right list 0 '#(1 2)) ((0 2) 1))
(expect (vector-fold-right list 0 letters '#(1 2)) ((0 b 2) a 1))
(expect (changed (lambda (v) (vector-map! list v))) #((a) (b) (c) (d) (e)))
(expect (changed (lambda (v) (vector-map! (lambda (x y) y) v '#(1 2 3 4 5 6)))) #(1 2 3 4 5))
(expect (list (vector-count odd? '#(1 2 3)) (vector-count < '#(1 5 1) '#(2 6) '#(3 4 5))) (2 1))
(expect (list (vector-cumulate - 10 '#(1 2 3)) (vector-cumulate - 10 '#())) (#(9 7 4) #()))

;;; Searching

(define (searches . arguments)
  (map (lambda (search) (apply search arguments))
       (list vector-index vector-index-right vector-skip vector-skip-right)))

(expect (searches odd? '#(2 3 5 4 7 6)) (1 4 0 5))
(expect (searches odd? '#(1 3)) (0 1 #f #f))
(expect (searches odd? '#()) (#f #f #f #f))
(expect (searches < '#(1 9 1) '#(5 5 5)) (0 2 1 1))
(expect (vector-index = '#(1 2 3) '#(0 0)) #f)
(expect (map (lambda (key) (vector-binary-search '#((1) (3) (5) (7)) key
                                                 (lambda (entry key) (- (car entry) key))))
             '(0 1 3 4 5 7 8))
        (#f 0 1 #f 2 3 #f))
(expect (list (vector-any memv '#(1 2) '#((2) (2 3))) (vector-any odd? '#(2)) (vector-any car '#()))
        ((2 3) #f #f))
(expect (list (vector-every + '#(1 2) '#(3 4 5)) (vector-every odd? '#(2 a))
              (vector-every car '#()))
        (6 #f #t))
(expect (vector-partition odd? '#(2 1 4 3 6 5 8)) #(1 3 5 2 4 6 8) 3)
(expect (vector-partition odd? '#()) #() 0)

;;; Misuse

(expect-blame (vector-unfold - -1))
(expect-blame (vector-unfold-right 1 1))
(expect-blame (vector-unfold! - (vector 1) 0 2))
(expect-blame (vector-unfold-right! - '(1) 0 1))
(expect-blame (vector-reverse-copy letters 3 2))
(expect-blame (vector-concatenate '(#(1) 2)))
(expect-blame (vector-append-subvectors letters 0))
(expect-blame (vector-append-subvectors letters 0 6))
(expect-blame (vector-empty? '()))
(expect-blame (vector= eq? letters 1))
(expect-blame (vector-fold + 0 letters '(1)))
(expect-blame (vector-fold-right 1 2 letters))
(expect-blame (vector-map! - 1))
(expect-blame (vector-count odd? letters letters 1))
(expect-blame (vector-cumulate + 0 "a"))
(expect-blame (vector-index-right eq? letters '#(a)))
(expect-blame (vector-skip-right eq? letters letters '#(a)))
(expect-blame (vector-binary-search letters 'a eq?))
(expect-blame (vector-any 1 letters))
(expect-blame (vector-partition odd? 1))
(expect-blame (vector-swap! (vector 1) 0 1))
(expect-blame (vector-reverse! (vector 1) 2))
(expect-blame (vector-reverse-copy! (vector 1) 0 letters))
(expect-blame (reverse-vector->list letters 1.0))
(expect-blame (reverse-list->vector '(1 . 2)))
(report)
