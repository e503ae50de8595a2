#!mzscheme
;; define-syntaxes binds one keyword to each value of its expression, so transformers may share a
;; helper.
(define-syntaxes (first-of second-of)
  (let ([picker (lambda (index)
                  (lambda (form) (list-ref (cdr (syntax->list form)) index)))])
    (values (picker 0) (picker 1))))
(write (list (first-of 'a (car '())) (second-of (car '()) 'b)))
(newline)
