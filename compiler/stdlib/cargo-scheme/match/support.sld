;;; What the expansion of a `match` refers to.

(define-library (cargo-scheme match support)
  (export no-match instance-of? field-ref set-field!)
  (import (cargo-scheme primitives) (only (cargo-scheme r6rs records) record-field-mutable?))
  (begin
    ;; `position` is #f for code that was built by a program.
    (define (no-match value position)
      (r6rs:error 'match
                  (if position
                      (string-append "no pattern at " position " matches")
                      "no pattern matches")
                  value))

    ;; For a `type` that only the running program knows. What is no type must not just fail to
    ;; match.
    (define-syntax instance-of?
      (syntax-rules ()
        ((_ x type)
         (or (%record? x type)
             (and (not (record-type-descriptor? type))
                  (%wrong-type 'match "a record type" type))))))

    ;; A pattern may name more fields than its type has.
    (define-syntax field-ref
      (syntax-rules ()
        ((_ x type index-expression)
         (let ((index index-expression))
           (if (< index (%record-type-size type))
               (%record-ref x type index 'match)
               (too-few-fields x type))))))

    (define (too-few-fields x type)
      (%wrong-type 'match
                   (string-append "a record with more fields than the type "
                                  (symbol->string (record-type-name type)) " has")
                   x))

    ;; `index` counts inherited fields too.
    (define (set-field! record type index value)
      (let* ((parent (record-type-parent type))
             (inherited (if parent (%record-type-size parent) 0)))
        (cond ((< index inherited) (set-field! record parent index value))
              ((record-field-mutable? type (- index inherited))
               (%record-set! record type index 'match value))
              (else
               (assertion-violation 'match "the field is immutable"
                                    (vector-ref (record-type-field-names type)
                                                (- index inherited)))))))))
