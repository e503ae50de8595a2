;;; Argument checks, worded as the primitives word theirs.

(define-library (cargo-scheme checks)
  (export wrong-type check-procedure check-list check-char check-string check-symbol
          check-number check-integer check-natural check-count checked-fixnum
          string-size vector-size bytevector-size walk-list)
  (import (rename (cargo-scheme primitives) (%wrong-type wrong-type)))
  (begin
    (define (check-procedure who x)
      (unless (procedure? x) (wrong-type who "a procedure" x)))

    (define (check-list who x)
      (unless (list? x) (wrong-type who "a proper list" x)))

    (define (check-char who x)
      (unless (char? x) (wrong-type who "a character" x)))

    (define (check-string who x)
      (unless (string? x) (wrong-type who "a string" x)))

    (define (check-symbol who x)
      (unless (symbol? x) (wrong-type who "a symbol" x)))

    (define (check-number who x)
      (unless (number? x) (wrong-type who "a number" x)))

    (define (check-integer who x)
      (unless (exact-integer? x) (wrong-type who "an exact integer" x)))

    (define (check-natural who x)
      (unless (and (exact-integer? x) (>= x 0))
        (wrong-type who "an exact integer that is not negative" x)))

    ;; Unlike a natural, a count is a fixnum.
    (define (check-count who x)
      (unless (and (fixnum? x) (fx>=? x 0)) (wrong-type who "a count" x)))

    (define (checked-fixnum who x)
      (if (fixnum? x) x (wrong-type who "a fixnum" x)))

    (define (string-size who x)
      (if (string? x) (string-length x) (wrong-type who "a string" x)))

    (define (vector-size who x)
      (if (vector? x) (vector-length x) (wrong-type who "a vector" x)))

    (define (bytevector-size who x)
      (if (bytevector? x) (bytevector-length x) (wrong-type who "a bytevector" x)))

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
