; A faulty template is an error even if the macro is never used.
(import (scheme base))
(define-syntax all (syntax-rules () ((_ item ...) (list item))))
