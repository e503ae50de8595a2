;;; At the top level, a transformer's own code has the keyword's old meaning; its templates the new.

(import (check))

(define-syntax when
  (lambda (form)
    (syntax-case form ()
      [(_ test) (when #t #'(when test 'nothing))]
      [(_ test e) #'(if test (list e) '())])))
(expect (when #t) (nothing))

(report)
