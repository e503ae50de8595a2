;;; A library's own macros serve its run-time code.

(library "main" "scheme://r6rs"
  (define-syntax three (syntax-rules () ((_) 3)))
  (define-syntax most (lambda (form) (three))))
