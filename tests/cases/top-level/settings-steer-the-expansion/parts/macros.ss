(define-syntax from-parts (identifier-syntax (quote loaded)))
