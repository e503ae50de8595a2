;;; A notation for sheets: rows of (name formula), where a formula uses cells by their bare names.

(define-library (sheet syntax)
  (export define-sheet)
  (import (scheme base) (sheet cells))
  (begin
    (define-syntax define-sheet
      (syntax-rules ()
        ((_ sheet ((name formula) ...) ...)
         (define sheet
           (make-sheet
            (list (list (make-cell 'name (lambda () (compute sheet formula))) ...) ...))))))

    ;; Rewrites a formula, so that each identifier among the operands reads the cell of that name.
    (define-syntax compute
      (syntax-rules ()
        ((_ sheet (operator operand ...))
         (operator (compute sheet operand) ...))
        ((_ sheet atom)
         (if (symbol? 'atom) (sheet-ref sheet 'atom) 'atom))))))
