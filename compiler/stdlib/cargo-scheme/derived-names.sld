;;; The names that a macro makes from one that it was given, such as a record's accessors.

(define-library (cargo-scheme derived-names)
  (export derived-name)
  (import (cargo-scheme primitives) (only (cargo-scheme lists) map))
  (begin
    ;; An identifier in the context of `template`, of the spellings of strings and identifiers.
    (define (derived-name template . parts)
      (define (spelling part) (if (string? part) part (symbol->string (syntax->datum part))))
      (datum->syntax template (string->symbol (apply string-append (map spelling parts)))))))
