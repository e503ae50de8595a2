;;; Evaluated code shares the program's continuations, handlers, extents and parameters.

(import (scheme base) (scheme eval) (check))

(define base (environment '(scheme base)))
(define with-macros (environment '(rnrs) '(rnrs eval)))

(expect (+ 1 (call/cc (lambda (k) (eval `(* 2 (,k 10)) base)))) 11)
(expect (let ((again #f) (count 0))
          (let ((n (eval `(+ 100 (call/cc (lambda (k) (,(lambda (k) (set! again k)) k) 0))) base)))
            (set! count (+ count 1))
            (if (< count 3) (again count) n)))
        102)
(expect (with-exception-handler (lambda (x) (* x 2))
          (lambda () (eval '(+ 1 (raise-continuable 20)) base)))
        41)
(define depth (make-parameter 0))
(expect (eval `(parameterize ((,depth 1)) (,(lambda () (depth)))) base) 1)

;; eval calls in tail position: this would otherwise need more than the test's heap.
(define (spin n) (if (= n 0) 'done (eval `(,spin ,(- n 1)) base)))
(expect (spin 2000) done)

;; A transformer runs in the same heap, under the same handlers, and may evaluate too.
(define (in-transformer code)
  (eval `(let-syntax ((m (lambda (form) ,code))) (m)) with-macros))
(expect (in-transformer '(eval '(+ 1 2) (environment '(rnrs)))) 3)
(expect (guard (x (#t x)) (in-transformer '(raise 'from-a-macro))) from-a-macro)
(expect (effects
         (guard (x (#t (note x)))
           (dynamic-wind (lambda () (note 'in))
                         (lambda () (in-transformer '(raise 'raised)))
                         (lambda () (note 'out)))))
        (in out raised))
(expect (in-transformer 5) 5)

;; An expansion that has ended cannot be returned into.
(define inside (guard (k (#t k)) (in-transformer '(call/cc raise))))
(expect-error (inside 1))

(report)
