;;; MzScheme's structures. They are R6RS's records, so either may be the parent of the other.

(define-library (cargo-scheme mzscheme structs)
  (export define-struct (rename record-type-descriptor? struct-type?))
  (import (rnrs base) (rnrs lists) (rnrs syntax-case) (rnrs records syntactic)
          (only (rnrs records procedural) record-type-descriptor?)
          (cargo-scheme derived-names))
  (begin
    (define-syntax define-struct
      (lambda (form)

        (define (definitions name field-names clauses)
          (define (field-clause field)
            #`(mutable #,field
                       #,(derived-name name name "-" field)
                       #,(derived-name name "set-" name "-" field "!")))
          #`(begin
              (define-record-type (#,name #,(derived-name name "make-" name)
                                          #,(derived-name name name "?"))
                (fields #,@(map field-clause field-names))
                #,@clauses)
              (define #,(derived-name name "struct:" name) (record-type-descriptor #,name))))

        (syntax-case form ()
          ;; There are no inspectors, so every structure can be seen into.
          ((keyword name fields #f) #'(keyword name fields))
          ((_ (name base) (field ...))
           (for-all identifier? #'(name base field ...))
           (definitions #'name #'(field ...) #'((parent base))))
          ((_ name (field ...))
           (for-all identifier? #'(name field ...))
           (definitions #'name #'(field ...) '())))))))
