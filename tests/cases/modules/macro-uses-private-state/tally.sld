(define-library (tally)
  (export counted tally define-getter)
  (import (scheme base))
  (begin
    (define count 0)
    (define (bump!) (set! count (+ count 1)))
    (define-record-type secret (hide x) secret? (x reveal))
    (define-syntax step (syntax-rules () ((_) (bump!))))
    (define-syntax counted (syntax-rules () ((_ x) (begin (step) x))))
    (define-syntax tally (syntax-rules () ((_) count)))
    (define-syntax define-getter
      (syntax-rules ()
        ((_ name x) (begin (define kept (hide x))
                           (define-syntax name (syntax-rules () ((_) (reveal kept))))))))))
