;;; A variable needs all the ellipses that it was matched under.

(define-syntax cells (syntax-rules () [(_ (cell ...) ...) '(cell ...)]))
