;;; SRFI 41: the primitives of streams.

(define-library (cargo-scheme srfi 41 primitive)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda)
  (import (cargo-scheme srfi-41 streams)))
