;;; Argument checks, worded as the primitives word theirs.

(define-library (cargo-scheme checks)
  (export wrong-type check-procedure check-list walk-list)
  (import (rename (cargo-scheme primitives) (%wrong-type wrong-type)))
  (begin
    (define (check-procedure who x)
      (unless (procedure? x) (wrong-type who "a procedure" x)))

    (define (check-list who x)
      (unless (list? x) (wrong-type who "a proper list" x)))

    ;; A search that checks only as much of the list as it sees. It evaluates `step` with `pair`
    ;; bound to each pair in turn, for as long as `step` calls `next`. A cycle comes back to the
    ;; pair noted at the start of a stretch, since each stretch is twice as long as the last.
    (define-syntax walk-list
      (syntax-rules ()
        ((_ who items (pair next) step at-end)
         (let loop ((pair items) (noted #f) (left 64) (stretch 128))
           (cond ((and (pair? pair) (not (eq? pair noted)))
                  (let ((next (lambda ()
                                (if (eq? left 0)
                                    (loop (cdr pair) pair stretch (* 2 stretch))
                                    (loop (cdr pair) noted (- left 1) stretch)))))
                    step))
                 ((null? pair) at-end)
                 (else (wrong-type who "a proper list" items)))))))))
