;;; SRFI 180: JSON. The parser and the printer are in the extension `json`.

(define-library (cargo-scheme srfi 180)
  (export json-error? json-error-reason json-null?
          json-nesting-depth-limit json-number-of-character-limit
          json-generator json-fold json-read json-lines-read json-sequence-read
          json-accumulator json-write)
  (import (cargo-scheme primitives)
          (cargo-scheme srfi-180 errors)
          (cargo-scheme srfi-180 reading)
          (cargo-scheme srfi-180 writing))
  (begin
    (define (json-null? x) (eq? x 'null))))
