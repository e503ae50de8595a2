; Arguments that fit in no register reach every kind of callee, in and out of tail position.
(import (scheme base) (scheme case-lambda) (check))

(define (rotate n a b c d e f)
  (if (= n 0) (list a b c d e f) (rotate (- n 1) b c d e f a)))

(define (relay next n a b c d e)
  (if (= n 0) (list a b c d e) (next next (- n 1) e a b c d)))

(define (closing x)
  (case-lambda
    ((a b c d e) (list x e))
    ((a b c d e f) (list x e f))
    ((a b c d e f g . more) (list x g more))))

(expect ((hidden rotate) 100001 1 2 3 4 5 6) (6 1 2 3 4 5))
(expect (relay (hidden relay) 100001 1 2 3 4 5) (5 1 2 3 4))

(define (each f)
  (list (f 1 2 3 4 5) (f 1 2 3 4 5 6) (f 1 2 3 4 5 6 7) (f 1 2 3 4 5 6 7 8 9)))

(expect ((hidden each) (closing 'x)) ((x 5) (x 5 6) (x 7 ()) (x 7 (8 9))))
(expect ((hidden each) +) (15 21 28 45))
(expect-error ((hidden each) rotate))
(expect-error ((hidden each) 'no-procedure))

(define (spread f items) (apply f 1 2 items))

(expect (map (lambda (count) ((hidden spread) + (make-list count 1))) '(0 29 30 31 1000))
        (3 32 33 34 1003))
(expect (length (list-ref ((hidden spread) (closing 'x) (make-list 100 0)) 2)) 95)
(expect-error ((hidden spread) + '(1 . 2)))
(expect-error (let ((ring (list 1))) (set-cdr! ring ring) ((hidden spread) + ring)))
(report)
