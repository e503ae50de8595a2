(define highest (* lowest 10))
