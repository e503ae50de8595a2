;;; Only the names that are left out here conflict between R6RS and these SRFIs.

(import (except (rnrs) remove fold-right
                string-upcase string-downcase string-titlecase)
        (rnrs mutable-pairs) (rnrs mutable-strings)
        (srfi 1) (srfi 2) (srfi 8) (srfi 9) (srfi 11) (srfi 13) (srfi 14) (srfi 26) (srfi 27)
        (srfi 28) (srfi 39) (srfi 41)
        (check))

(expect (remove (cut < <> 2) '(1 2 3)) (2 3))
(expect (stream-match (stream-of x (x in (stream 1 2))) ((_ x) x)) 2)

(report)
