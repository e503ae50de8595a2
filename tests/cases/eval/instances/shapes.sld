(define-library (shapes)
  (export make-square square? area made peek early)
  (import (scheme base) (scheme eval))
  (begin
    (define early (eval '(map square '(1 2 3)) (environment '(scheme base))))

    (define count 0)
    (define (made) count)
    (define-syntax peek (syntax-rules () ((_) count)))

    (define-record-type <square> (new side) square? (side side))
    (define (make-square n) (set! count (+ count 1)) (new n))
    (define (area shape) (* (side shape) (side shape)))))
