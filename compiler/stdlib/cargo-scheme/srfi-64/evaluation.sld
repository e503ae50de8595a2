;;; The one procedure of SRFI 64 that needs `eval`. It is apart, so that only its users carry that.

(define-library (cargo-scheme srfi-64 evaluation)
  (export test-read-eval-string)
  (import (scheme base)
          (scheme eval)
          (scheme read)
          (only (cargo-scheme primitives) assertion-violation)
          (cargo-scheme checks))
  (begin
    (define (test-read-eval-string text)
      (unless (string? text) (wrong-type 'test-read-eval-string "a string" text))
      (let* ((port (open-input-string text))
             (form (read port)))
        (when (or (eof-object? form) (not (eof-object? (peek-char port))))
          (assertion-violation 'test-read-eval-string "the text is not exactly one datum" text))
        (eval form (environment '(scheme base)))))))
