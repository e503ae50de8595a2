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

(define full-trie (%range-trie 0 #x110000))
(define empty-trie #f)

(define char-set:full (trie->char-set full-trie))
(define char-set:empty (trie->char-set empty-trie))
(define char-set:ascii (trie->char-set (%range-trie 0 #x80)))
(define char-set:hex-digit (trie->char-set (%string-trie "0123456789abcdefABCDEF")))

(define char-set:iso-control
  (trie->char-set (%trie-union (%range-trie 0 #x20) (%range-trie #x7f #xa0))))
