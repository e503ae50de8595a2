;;; SRFI 39. Its names are those of R7RS, so both can be imported.

(import (scheme base) (scheme write) (srfi 39) (prefix (srfi 39) srfi:) (check))

(define plain (srfi:make-parameter 1))
(define doubled (make-parameter 1 (lambda (n) (* n 2))))

(expect (list (plain) (doubled)) (1 2))
(expect (srfi:parameterize ((plain (doubled)) (doubled (plain))) (list (plain) (doubled))) (2 2))

;; An assignment is converted, and changes only the innermost binding.
(expect (begin (doubled 5) (doubled)) 10)
(expect (let ((inner (parameterize ((doubled 1)) (doubled 3) (doubled)))) (list inner (doubled)))
        (6 10))

(expect (begin (call/cc (lambda (leave) (parameterize ((plain 9)) (leave 0)))) (plain)) 1)
(expect (let ((port (open-output-string)))
          (parameterize ((current-output-port port)) (display 'x))
          (get-output-string port))
        "x")

(report)
