;;; A library sees its language and its imports, and nothing else.

(library "main" "scheme://r6rs"
  (define (unused c) (digit-value c)))
