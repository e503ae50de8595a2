;;; The right-hand side of a syntax definition must give a transformer.

(define-syntax volume "loud")
