; letrec evaluates all its initial values before it assigns any, which a continuation can tell.
(import (scheme base) (check))

(expect (let ((again #f))
          (letrec ((a (call/cc (lambda (k) (set! again k) 0)))
                   (b (call/cc (lambda (k) (set! again k) 0))))
            (if again
                (let ((k again)) (set! again #f) (set! a 1) (set! b 1) (k 0))
                (+ a b))))
        0)
(expect-error (letrec ((a (list 1)) (b (car a))) b))
(expect (letrec* ((a (list 1)) (b (car a))) b) 1)
(report)
