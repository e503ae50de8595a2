;;; Apart from the other tests of SRFI 64, since it needs the expander as it runs.

(import (scheme base) (srfi 64) (check) (blame))

(expect (test-read-eval-string "(let ((x 6)) (* x 7))") 42)
(expect (test-read-eval-string " (list 'a #;'b #\\c)") (a #\c))
(expect-error (test-read-eval-string "(list 1"))
(expect-error (test-read-eval-string "(let ((x)) x)"))
(expect-blame (test-read-eval-string "(list 1) "))
(expect-blame (test-read-eval-string "1 2"))
(expect-blame (test-read-eval-string ""))
(expect-blame (test-read-eval-string 'a))
(report)
