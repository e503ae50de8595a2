;;; The patterns that were compiled lately, so that a loop may pass one uncompiled.
;;;
;;; A cache is a vector of buckets, each a short list of pairs of a source and what it compiled to.
;;; No bucket is changed in place, so any code may run between two steps here.

(define-library (cargo-scheme regex cache)
  (export make-cache cached copy-source)
  (import (cargo-scheme primitives))
  (begin
    (define bucket-count 64)
    (define bucket-length 4)

    (define (make-cache) (make-vector bucket-count '()))

    ;; What `compile` makes of `source`. It must raise unless that is a finite tree.
    (define (cached cache source compile)
      (let* ((index (fxand (equal-hash source) (fx- bucket-count 1)))
             (bucket (vector-ref cache index)))
        (let search ((entries bucket))
          (cond ((null? entries)
                 (let ((compiled (compile source)))
                   (vector-set! cache index
                                (cons (cons (copy-source source) compiled)
                                      (at-most (fx- bucket-length 1) bucket)))
                   compiled))
                ((equal? (caar entries) source) (cdar entries))
                (else (search (cdr entries)))))))

    (define (at-most count items)
      (if (or (null? items) (fx=? count 0))
          '()
          (cons (car items) (at-most (fx- count 1) (cdr items)))))

    ;; A copy that stays as it is when the program changes the original.
    (define (copy-source source)
      (cond ((pair? source) (cons (copy-source (car source)) (copy-source (cdr source))))
            ((string? source) (string-copy source))
            ((bytevector? source) (bytevector-copy source))
            (else source)))))
