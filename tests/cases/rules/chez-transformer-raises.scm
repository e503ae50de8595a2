;;; What a transformer raises is reported at the macro's use.

(define-syntax (orbit form) (error 'lookup "no such planet" 'vulcan))
(define (unused) (orbit))
