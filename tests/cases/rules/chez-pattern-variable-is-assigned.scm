;;; A pattern variable may stand only in a template.

(define (clear form) (syntax-case form () [(item) (set! item 0)]))
