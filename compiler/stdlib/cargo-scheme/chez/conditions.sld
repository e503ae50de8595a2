;;; Chez Scheme's own types of condition.

(define-library (cargo-scheme chez conditions)
  (export &format make-format-condition format-condition?
          &source make-source-condition source-condition? source-condition-form
          &continuation make-continuation-condition continuation-condition? condition-continuation)
  (import (only (cargo-scheme primitives) begin)
          (only (cargo-scheme r6rs conditions) &condition define-condition-type))
  (begin
    ;; Its message is a control string for `format`, and its irritants are the arguments.
    (define-condition-type &format &condition make-format-condition format-condition?)

    (define-condition-type &source &condition make-source-condition source-condition?
      (form source-condition-form))

    (define-condition-type &continuation &condition
      make-continuation-condition continuation-condition?
      (k condition-continuation))))
