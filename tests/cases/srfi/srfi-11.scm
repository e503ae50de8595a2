;;; SRFI 11. Its keywords are those of R7RS, so both can be imported.

(import (scheme base) (srfi 11) (prefix (srfi 11) srfi:) (check))

(expect (srfi:let-values (((a . b) (values 1 2 3)) (all (values 4 5))) (list a b all))
        (1 (2 3) (4 5)))
(expect (let ((a 1)) (let-values (((a) 2) ((b) a)) (list a b))) (2 1))
(expect (let ((a 1)) (srfi:let*-values (((a) 2) ((b) a)) (list a b))) (2 2))
(expect (let*-values () (define x 1) x) 1)
(expect-error (let-values (((a b) (hidden 1))) a))

(report)
