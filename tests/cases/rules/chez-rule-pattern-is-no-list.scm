;;; The outermost pattern of syntax-rules must be a list.

(define-syntax lone (syntax-rules () [#(_ a) a]))
