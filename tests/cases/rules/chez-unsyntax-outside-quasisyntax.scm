;;; unsyntax means something only in a quasisyntax, and each takes one level away.

(define (wrap x) #`(a #,(list #,x)))
