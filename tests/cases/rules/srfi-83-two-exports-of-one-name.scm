;;; An external name stands for one binding.

(library "main" "scheme://r6rs"
  (export size (rename (bulk size)))
  (define size 1)
  (define bulk 2))
