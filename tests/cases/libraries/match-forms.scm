; The binding forms, the order of clauses, hygiene, and what a failure raises.
(import (scheme base) (check) (cargo-scheme match))

(expect ((match-lambda* ((a) 'one) ((a b ...) b)) 1 2 3) (2 3))
(expect (let ((a 1)) (match-let (((a) '(2)) (b a)) (list a b))) (2 1))
(expect (match-let* (((a) '(2)) ((a b) (list (+ a 1) a))) (list a b)) (3 2))
(expect (match-let sum (((x . rest) '(1 2 3)) (total 0))
          (if (null? rest) (+ x total) (sum rest (+ x total))))
        6)
(expect (match-letrec (((even? odd?) (list (lambda (n) (or (= n zero) (odd? (- n 1))))
                                           (lambda (n) (and (> n zero) (even? (- n 1))))))
                       (zero 0)
                       (_ 'ignored))
          (list (even? 10) (odd? 10)))
        (#t #f))
(expect (match 1 (x (define y 2) (values x y))) 1 2)

; A clause may give up, in tail position or not.
(expect (match '(1 2) ((a b) (=> next) (if (> a b) 'falling (next))) ((a b) 'rising)) rising)
(expect (match 1 (x (=> next) (list 'before (next))) (x 'after)) (before after))

; Clauses that share tests still come in their order.
(define (classify x)
  (match x
    (('a 1) 1)
    (() 2)
    ((_ 2) 3)
    (#(_) 4)
    (('a _) 5)
    ((? number?) 6)
    ('(b 3) 7)
    (('b _ ...) 8)
    ((or 'a 'b) 9)
    ('a 10)
    (_ 11)))
(expect (map classify '((a 1) () (a 2) #(1) (a 3) 0 (b 3) (b 4) (b 2) a (c)))
        (1 2 3 4 5 6 7 8 3 9 11))

; The subject is evaluated once, and a predicate that neighbours share is called once.
(define (noisy? x) (note 'tested))
(expect (effects (match (note '(3)) (((? noisy? 1)) 1) (((? noisy? 2)) 2) (_ 3))) ((3) tested))

; Neither the user's names nor those of a macro are captured.
(expect (let ((car cdr) (pair? not) (loop 1) (reverse #f))
          (match '((1) (2)) (((x) ...) (list x loop))))
        ((1 2) 1))
(define-syntax second-of
  (syntax-rules ()
    ((_ name subject) (match subject ((x name) (list x name))))))
(expect (second-of x '(1 2)) (1 2))
(expect (let ((x 1) (pair (list 1)))
          (match pair ((y) (set! y 2)))
          (match x (y (set! y 2)))
          (list x pair))
        (1 (1)))

; A repetition may be returned into again.
(expect (let* ((again #f) (results '())
               (mark (lambda (x) (if (= x 2) (call/cc (lambda (k) (set! again k) x)) x))))
          (let ((result (match '(1 2 3) (((= mark x) ...) x))))
            (set! results (cons result results))
            (if (null? (cdr results)) (again 'two) results)))
        ((1 two 3) (1 2 3)))

(define (failure thunk)
  (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e))))
    (thunk)))
(expect (failure (lambda () (match (list 1 2) ((a) a))))
        ("no pattern at match-forms.scm:68:29 matches" (1 2)))
(expect (cdr (failure (lambda () (match-let ((a 1) ((b) 2)) b)))) (2))

(report)
