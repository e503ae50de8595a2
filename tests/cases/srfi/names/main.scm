;;; A built-in SRFI has three names. A library directory comes first, but for a file that is only for Chez.

(import (scheme base) (check)
        (prefix (srfi 1) a:) (prefix (srfi :1) b:) (prefix (srfi :1 lists) c:)
        (only (srfi :41 streams primitive) stream?)
        (srfi 14) (only (srfi 13) string-tokenize) (srfi :8))

(expect (list (eq? a:fold b:fold) (eq? a:fold c:fold) (stream? 1)) (#t #t #f))
(expect own-char-sets from-a-file)
(expect (string-tokenize "built in") ("built" "in"))
(expect (receive (a . b) (values 1 2) b) (2))
(expect (cond-expand ((library (srfi :133 vectors)) 'there) (else 'missing)) there)
(expect (cond-expand ((library (srfi 9999)) 'there) (else 'missing)) missing)

(report)
