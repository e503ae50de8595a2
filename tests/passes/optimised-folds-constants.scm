;; Masks are computed while compiling, and so are the types of quoted data.
(import (scheme base) (scheme write))
(define mask (- (expt 2 64) 1))
(write (list mask (symbol? "a") (pair? '(1))))
