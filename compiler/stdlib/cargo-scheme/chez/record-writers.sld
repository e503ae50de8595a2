;;; Records that a procedure of the program's prints. All the code of a program that refers to this
;;; library is compiled so that `write` can call one.

(define-library (cargo-scheme chez record-writers)
  (export record-writer)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme chez printing) record-writers)
          (only (cargo-scheme control) parameterize)
          (only (cargo-scheme lists) for-each)
          (only (cargo-scheme r6rs records) check-record-type)
          (only (rnrs lists) remp))
  (begin
    (define (writer-of type)
      (cond ((not type) write-plainly)
            ((assq type (record-writers)) => cdr)
            (else (writer-of (record-type-parent type)))))

    (define (without type)
      (remp (lambda (entry) (eq? (car entry) type)) (record-writers)))

    (define (write-plainly record port write-part)
      (parameterize ((record-writers
                      (remp (lambda (entry) (%record? record (car entry))) (record-writers))))
        (write-part record port)))

    (define record-writer
      (case-lambda
        ((type)
         (check-record-type 'record-writer type)
         (writer-of type))
        ((type writer)
         (check-record-type 'record-writer type)
         (check-procedure 'record-writer writer)
         (record-writers (cons (cons type writer) (without type))))))

    ;; The records whose writers are running. The printer cannot see a cycle that goes through one.
    (define under-way (%make-parameter '() #f))

    (define (print-parts parts port escapes?)
      (for-each (lambda (part)
                  (cond ((string? part) (write-string part port))
                        ((memq part (under-way)) (write-string "..." port))
                        (else (parameterize ((under-way (cons part (under-way))))
                                ((writer-of (%record-type-of part))
                                 part port (if escapes? write display))))))
                parts))

    (%set-record-printer! print-parts)))
