(library "numbers" "scheme://r6rs" (export double) (define (double n) (* 2 n)))
