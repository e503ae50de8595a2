;; What is left out stops a program only when it is called.
(define (save x port) (fasl-write x port))
(display "runs\n")
(save 1 (current-output-port))
