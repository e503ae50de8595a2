;;; Records as Chez Scheme 7 inspects them: a field is named, or numbered with its parents'
;;; included.

(define-library (cargo-scheme chezscheme csv7)
  (export record-field-accessible? record-field-accessor record-field-mutator
          record-type-field-decls
          record-type-symbol (rename mutable? record-field-mutable?)
          (rename type-of record-type-descriptor)
          (rename all-names record-type-field-names) (rename name-of record-type-name))
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme r6rs records)
          (only (cargo-scheme lists) map))
  (begin
    ;; Each is its name, the type that has it, and its index there.
    (define (fields who type)
      (check-record-type who type)
      (let ((parent (record-type-parent type)) (names (record-type-field-names type)))
        (do ((index (- (vector-length names) 1) (- index 1))
             (own '() (cons (list (vector-ref names index) type index) own)))
            ((< index 0) (if parent (append (fields who parent) own) own)))))

    (define (field who type which)
      (let ((all (fields who type)))
        (cdr (or (if (fixnum? which)
                     (and (< -1 which (length all)) (list-ref all which))
                     (assq which (reverse all)))
                 (assertion-violation who "the record type has no such field" type which)))))

    (define (record-field-accessible? type which)
      (pair? (field 'record-field-accessible? type which)))

    (define (record-field-accessor type which)
      (apply record-accessor (field 'record-field-accessor type which)))

    (define (record-field-mutator type which)
      (apply record-mutator (field 'record-field-mutator type which)))

    (define (mutable? type which)
      (apply record-field-mutable? (field 'record-field-mutable? type which)))

    (define (all-names type)
      (map car (fields 'record-type-field-names type)))

    (define (record-type-field-decls type)
      (map (lambda (field)
             (list (if (apply record-field-mutable? (cdr field)) 'mutable 'immutable)
                   'scheme-object (car field)))
           (fields 'record-type-field-decls type)))

    (define (type-of record) (record-rtd record))
    (define (name-of type) (symbol->string (record-type-name type)))
    (define (record-type-symbol type) (or (record-type-uid type) (record-type-name type)))))
