;;; A meta variable is gone when the program runs.

(meta define budget 10)
(define-syntax spend (identifier-syntax budget))
(display spend)
