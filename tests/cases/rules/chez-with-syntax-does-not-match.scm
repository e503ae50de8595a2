;;; with-syntax fails as syntax-case does.

(define-syntax (couple form) (with-syntax ([(a b) (list #'lonely)]) #'a))
(couple)
