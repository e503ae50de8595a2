(define y (+ x 1))
