;;; The standard sets. The runtime defines the classes.

(define char-set:lower-case (class->char-set 'lower-case))
(define char-set:upper-case (class->char-set 'upper-case))
(define char-set:title-case (class->char-set 'title-case))
(define char-set:letter (class->char-set 'letter))
(define char-set:digit (class->char-set 'digit))
(define char-set:letter+digit (class->char-set 'letter+digit))
(define char-set:graphic (class->char-set 'graphic))
(define char-set:printing (class->char-set 'printing))
(define char-set:whitespace (class->char-set 'whitespace))
(define char-set:punctuation (class->char-set 'punctuation))
(define char-set:symbol (class->char-set 'symbol))
(define char-set:blank (class->char-set 'blank))

;; The surrogates are not characters.
(define all-edges '#(0 #xd800 #xe000 #x110000))
(define no-edges '#())

(define char-set:full (edges->char-set all-edges))
(define char-set:empty (edges->char-set no-edges))
(define char-set:ascii (edges->char-set '#(0 #x80)))
(define char-set:iso-control (edges->char-set '#(0 #x20 #x7f #xa0)))
(define char-set:hex-digit (edges->char-set (%string-edges "0123456789abcdefABCDEF")))
