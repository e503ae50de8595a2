;;; A sheet of named cells. Each is computed when first needed, and kept until the sheet changes.

(define-library (sheet cells)
  (export make-sheet make-cell sheet-ref sheet-set! sheet-values
          circular-reference? circular-reference-path)
  (import (scheme base))
  (begin
    (define-record-type sheet
      (make-sheet rows)
      sheet?
      (rows sheet-rows))

    ;; A formula is a procedure of no arguments. The value is #f until it is known.
    (define-record-type cell
      (cell-with name formula value)
      cell?
      (name cell-name)
      (formula cell-formula set-cell-formula!)
      (value cell-value set-cell-value!))

    (define-record-type circular-reference
      (make-circular-reference path)
      circular-reference?
      (path circular-reference-path))

    (define (make-cell name formula)
      (cell-with name formula #f))

    (define (all-cells sheet)
      (apply append (sheet-rows sheet)))

    (define (find-cell sheet name)
      (let search ((cells (all-cells sheet)))
        (cond ((null? cells) (error "no such cell" name))
              ((eq? (cell-name (car cells)) name) (car cells))
              (else (search (cdr cells))))))

    ;; The names of the cells whose formulas are running, innermost first.
    (define waiting (make-parameter '()))

    (define (evaluate cell)
      (let ((name (cell-name cell)))
        (when (memq name (waiting))
          (raise (make-circular-reference (memq name (reverse (cons name (waiting)))))))
        (unless (cell-value cell)
          (parameterize ((waiting (cons name (waiting))))
            (set-cell-value! cell ((cell-formula cell)))))
        (cell-value cell)))

    (define (sheet-ref sheet name)
      (evaluate (find-cell sheet name)))

    (define (sheet-set! sheet name formula)
      (set-cell-formula! (find-cell sheet name) formula)
      (for-each (lambda (cell) (set-cell-value! cell #f)) (all-cells sheet)))

    (define (sheet-values sheet)
      (map (lambda (row) (map evaluate row)) (sheet-rows sheet)))))
