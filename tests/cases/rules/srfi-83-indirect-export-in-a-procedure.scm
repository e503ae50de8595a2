;;; indirect-export is a form of the library's own body.

(library "main" "scheme://r6rs"
  (define (unused) (indirect-export) 'done))
