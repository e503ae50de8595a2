(define (greeting name) (string-append "hello, " name))
(define-syntax polite (syntax-rules () [(_ name) (greeting name)]))

(define (even-length? items) (or (null? items) (odd-length? (cdr items))))
(define (odd-length? items) (and (pair? items) (even-length? (cdr items))))

(module seasoning (flavour) (define flavour 'plain))
(import seasoning)
