#!tower
;;; An import evaluates the module's transformer expressions, used or not, in the body's order.

(module noisy ()
  (begin-for-syntax (display "before\n"))
  (define-syntax unused (begin (display "transformer\n") (lambda (form) 0)))
  (begin-for-syntax (display "after\n")))
(import noisy)
