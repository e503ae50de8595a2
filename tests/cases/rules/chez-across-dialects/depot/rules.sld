(define-library (depot rules)
  (export refuse currency price route)
  (import (scheme base))
  (begin
    (define (refuse) (error "out of stock" 'bolts))
    (define currency (make-parameter 'euro))
    (define (price n) (list n (currency)))
    (define-syntax route
      (syntax-rules dots (else => _ ...)
        ((route else n) 'else)
        ((route => n) 'arrow)
        ((route _ n) 'underscore)
        ((route ... n) 'ellipsis)
        ((route other n) 'none)))))
