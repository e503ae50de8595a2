;; The procedures of `(rnrs syntax-case)`, and matching in a running program.
(import (rnrs) (check))

(expect (let* ((pair (generate-temporaries '(a b))) (a (car pair)) (b (cadr pair)))
          (list (bound-identifier=? a b)
                (free-identifier=? a b)
                (eq? (syntax->datum a) (syntax->datum b))))
        (#f #f #f))

;; Unbound temporaries serve as distinct literals.
(define-syntax second-tag
  (lambda (form)
    (with-syntax (((one two) (generate-temporaries '(1 2))))
      #'(let-syntax ((pick (syntax-rules (one two) ((_ one) 'first) ((_ two) 'second))))
          (pick two)))))
(expect (second-tag) second)

(define (traits who form)
  (guard (problem (#t (map (lambda (has?) (has? problem))
                           (list syntax-violation? who-condition? irritants-condition?))))
    (syntax-violation who "no" form)))

(expect (traits #f #'(me 1)) (#t #t #f))
(expect (traits #f 1) (#t #f #f))
(expect (guard (problem (#t (assertion-violation? problem))) (syntax-violation 1 "no" 1)) #t)

;; Taking a long list apart item by item copies no tails, and each item keeps its context.
(expect (let loop ((rest (datum->syntax #'here (vector->list (make-vector 100000 'car)))) (count 0))
          (syntax-case rest (car)
            (() count)
            ((car . more) (loop #'more (+ count 1)))))
        100000)
(report)
