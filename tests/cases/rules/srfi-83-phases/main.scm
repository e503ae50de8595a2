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
  ;; A definition hides the language's name from the run alone.
  (define (length items) 'mine)
  (define-syntax counted (lambda (form) (length '(a b c))))
  (write (list (tallied) (tally!) (spelled a b) (counted) (length '())))
  (newline))
