;;; SRFI 83: a macro, and the private procedure that it may expand into.

(library "entries" "scheme://r6rs"
  (import (books postings) (only (scheme base) error))
  (export entry)
  (indirect-export (entry balanced))

  (define (balanced title postings)
    (if (zero? (apply + (map posting-amount postings)))
        postings
        (error (string-append title " does not balance"))))

  (define-syntax entry
    (syntax-rules ()
      ((_ title (account amount) ...) (balanced title (list (make-posting 'account amount) ...))))))
