;;; The procedures of the crate `cargo-scheme-json`.

(define-library (cargo-scheme extensions json)
  (export %json-reader %json-read-value %json-read-event %json-failure %json->string %json->buffer)
  (import (cargo-scheme extension))
  (begin
    (define-extension json
      %json-reader %json-read-value %json-read-event %json-failure %json->string %json->buffer)))
