(define lowest 5)
(include "highest.ss")
