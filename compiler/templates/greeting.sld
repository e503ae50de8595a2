;;; Greetings.

(define-library (greeting)
  (export greet)
  (import (scheme base))
  (begin
    ;; The words with which to greet `name`.
    (define (greet name)
      (string-append "Hello, " name "!"))))
