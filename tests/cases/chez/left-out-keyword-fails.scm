(define-ftype point (struct (x int)))
