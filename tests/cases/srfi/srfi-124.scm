(import (scheme base) (srfi 124) (only (chezscheme) collect ephemeron-cons) (check) (blame))

(define (fresh name) (hidden (list name)))
(define kept (fresh 'kept))

(define (parts ephemeron)
  (list (ephemeron-broken? ephemeron) (ephemeron-key ephemeron) (ephemeron-datum ephemeron)))

;; The parts of the ephemeron (make), after a collection.
(define (collected make)
  (let ((ephemeron ((hidden make))))
    (collect)
    (parts ephemeron)))

(expect (map ephemeron? (list (make-ephemeron 1 2) (cons 1 2) (ephemeron-cons 1 2))) (#t #f #f))
(expect (pair? (make-ephemeron 1 2)) #f)
(expect (collected (lambda () (make-ephemeron kept (fresh 'datum)))) (#f (kept) (datum)))
(expect (collected (lambda () (make-ephemeron #f #f))) (#f #f #f))
(expect (collected (lambda () (make-ephemeron (fresh 'key) kept))) (#t #f #f))
(expect (collected (lambda () (let ((key (fresh 'key))) (make-ephemeron key (list key)))))
        (#t #f #f))

;; A barrier holds the key until it is reached, and no longer.
(expect (let* ((key (fresh 'key)) (ephemeron (make-ephemeron key 1)))
          (collect)
          (let ((broken? (ephemeron-broken? ephemeron)))
            (reference-barrier key)
            broken?))
        #f)
(expect (collected (lambda ()
                     (let ((key (fresh 'key)))
                       (reference-barrier key)
                       (make-ephemeron key 1))))
        (#t #f #f))

(expect-blame (ephemeron-key (cons 1 2)))
(expect-blame (ephemeron-datum 1))
(expect-blame (ephemeron-broken? 1))
(report)
