;;; A language must be a library.

(library "main" "scheme://example.org/klingon")
