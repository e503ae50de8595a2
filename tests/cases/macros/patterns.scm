; The pattern language of syntax-rules.
(import (scheme base) (check))

(define-syntax shape
  (syntax-rules (=>)
    ((_ 1) 'one)
    ((_ "s") 'string)
    ((_ #\c) 'character)
    ((_ #u8(1)) 'bytes)
    ((_ =>) 'arrow)
    ((_ #(first middle ... last)) '(last middle ... first))
    ((_ (a b ... c d . tail)) '(a (b ...) c d tail))
    ((_ _) 'other)))
(expect (list (shape 1) (shape 1.0) (shape "s") (shape #\c) (shape #u8(1)))
        (one other string character bytes))
(expect (list (shape =>) (let ((=> 0)) (shape =>))) (arrow other))
(expect (list (shape #(1 2 3 4)) (shape #(1 2)) (shape #(1))) ((4 2 3 1) (2 1) other))
(expect (list (shape (1 2 3)) (shape (1 2 3 4 5 . 6)) (shape (1 2)))
        ((1 () 2 3 ()) (1 (2 3) 4 5 6) other))

(define-syntax dotted (syntax-rules () ((_ (item ... . end)) '((item ...) end))))
(expect (list (dotted (1 2 . 3)) (dotted atom)) (((1 2) 3) (() atom)))
(define-syntax flatten (syntax-rules () ((_ (x ...) ...) '(x ... ...))))
(expect (flatten (1 2) () (3)) (1 2 3))
(define-syntax distribute (syntax-rules () ((_ k (a b ...) ...) '((a (k b) ...) ...))))
(expect (distribute 0 (x 1 2) (y)) ((x (0 1) (0 2)) (y)))
(define-syntax product (syntax-rules () ((_ (a ...) (b ...)) '#((a b ...) ...))))
(expect (product (x y) (1 2 3)) #((x 1 2 3) (y 1 2 3)))
(define-syntax onto (syntax-rules () ((_ (x ...) end) '(x ... . end))))
(expect (list (onto () 1) (onto (1) (2))) (1 (1 2)))

(define-syntax own-ellipsis (syntax-rules etc () ((_ ... x etc) '(x etc ...))))
(expect (own-ellipsis 1 2 3) (2 3 1))
(define-syntax literal-ellipsis (syntax-rules (...) ((_ x ...) 'dots) ((_ x y) 'two)))
(expect (list (literal-ellipsis 1 ...) (literal-ellipsis 1 2)) (dots two))
(define-syntax literal-underscore (syntax-rules (_) ((m _) 'blank) ((m x) 'filled)))
(expect (list (literal-underscore _) (literal-underscore 1)) (blank filled))
(define-syntax define-lister
  (syntax-rules ()
    ((_ name) (define-syntax name (... (syntax-rules () ((_ x ...) '(name x ...))))))))
(define-lister tagged)
(expect (tagged 1 2) (tagged 1 2))

; A pattern variable matches anything, which tells an identifier from other data.
(define-syntax identifier-test
  (syntax-rules ()
    ((_ x) (let-syntax ((test (syntax-rules () ((_ x) #t) ((_ y) #f)))) (test anything)))))
(expect (list (identifier-test a) (identifier-test 1) (identifier-test (a))) (#t #f #f))
(report)
