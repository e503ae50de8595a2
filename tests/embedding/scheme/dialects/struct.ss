(module struct mzscheme
  (provide (struct tile (side)))
  (define-struct tile (side)))
