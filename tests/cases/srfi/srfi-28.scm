;;; SRFI 28.

(import (scheme base) (srfi 28) (check) (blame))

(expect (format "") "")
(expect (format "~a and ~s" "text" "text") "text and \"text\"")
(expect (format "~a ~s" '(#\a "b") '(#\a "b")) "(a b) (#\\a \"b\")")
(expect (format "λ~~~%~a" 1/2) "λ~\n1/2")
(expect-blame (format "~a ~a" 1))
(expect-blame (format "ends in ~"))

(report)
