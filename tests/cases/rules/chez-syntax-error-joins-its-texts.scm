;;; syntax-error gives its texts, the object without its wrapper, and the object's position.

(define-syntax (paint form)
  (syntax-case form () [(_ colour) (syntax-error #'colour "not " "a colour")]))
(paint
 (mauve 7))
