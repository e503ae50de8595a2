; A continuation that only escapes is a jump, unless that would skip something.
(import (scheme base) (check))

(define (first-negative items)
  (call/cc (lambda (return)
             (for-each (lambda (x) (when (negative? x) (return x))) items)
             'none)))

(expect (map (hidden first-negative) '((1 -2 -3) (1 2))) (-2 none))

(define (nested x)
  (list 'outer
        (call/cc (lambda (outer)
                   (list 'inner (call/cc (lambda (inner) (+ 1 (if x (outer 1) (inner 2))))))))))

(expect (map (hidden nested) '(#t #f)) ((outer 1) (outer (inner 2))))

(define (through-an-extent)
  (call/cc (lambda (leave)
             (dynamic-wind (lambda () (note 'in)) (lambda () (leave 1) (note 'never))
                           (lambda () (note 'out))))))

(expect (effects ((hidden through-an-extent))) (in out))

(define (past-a-handler)
  (call/cc (lambda (leave) (with-exception-handler (lambda (x) 'inner) (lambda () (leave 1)))))
  (raise-continuable 0))

(expect (with-exception-handler (lambda (x) 'outer) (hidden past-a-handler)) outer)
(expect (call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) list) (1 2))
(report)
