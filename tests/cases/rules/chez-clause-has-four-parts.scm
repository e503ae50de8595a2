;;; A clause has a pattern, an output, and at most a fender between them.

(define (unwrap x) (syntax-case x () [(a) #t #t #'a]))
