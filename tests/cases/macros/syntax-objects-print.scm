;; A syntax object shows its datum.
(import (rnrs))

(define-syntax printed
  (lambda (form)
    (syntax-case form ()
      ((_ part) (call-with-string-output-port (lambda (port) (write #'part port)))))))

(display (printed apple))
(newline)
(display (printed (a b)))
(newline)
