;;; Prints rows of strings and exact numbers as a table. The first column is aligned to the left.

(define-library (sheet table)
  (export print-table)
  (import (scheme base))
  (begin
    (define (with-two-decimals x)
      (let-values (((whole cents) (floor/ (round (* 100 (abs x))) 100)))
        (string-append (if (negative? x) "-" "") (number->string whole)
                       (if (< cents 10) ".0" ".") (number->string cents))))

    (define (->text value)
      (cond ((string? value) value)
            ((integer? value) (number->string value))
            (else (with-two-decimals value))))

    (define (column-width . texts)
      (apply max (map string-length texts)))

    (define (padding text width)
      (make-string (- width (string-length text)) #\space))

    (define (print-row texts widths)
      (write-string (string-append (car texts) (padding (car texts) (car widths))))
      (for-each (lambda (text width) (write-string (string-append (padding text (+ width 3)) text)))
                (cdr texts)
                (cdr widths))
      (newline))

    (define (print-table rows)
      (let* ((rows (map (lambda (row) (map ->text row)) rows))
             (widths (apply map column-width rows)))
        (for-each (lambda (row) (print-row row widths)) rows)))))
