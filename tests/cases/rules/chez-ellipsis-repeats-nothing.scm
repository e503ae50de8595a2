;;; What an ellipsis follows in a template must hold a variable that was matched under one.

(define (rows form) (syntax-case form () [(title cell ...) #'((title 0) ...)]))
