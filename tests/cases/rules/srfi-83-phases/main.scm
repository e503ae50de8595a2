;;; Which libraries are invoked during expansion, and which in the run.

(library "main" "scheme://r6rs"
  (import (for "speller" expand)
          (for "tally" expand run)
          (for "idle")
          "banner")
  (define-syntax tallied (lambda (form) (tally!) (tally!)))
  (define-syntax spelled
    (lambda (form)
      (syntax-case form ()
        ((_ name ...) (spell (syntax-object->list (syntax (name ...))))))))
  (write (list (tallied) (tally!) (spelled a b)))
  (newline))
