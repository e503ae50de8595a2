;;; The derived forms of R6RS's base library that the expander does not have.

(define-library (cargo-scheme r6rs syntax)
  (export assert identifier-syntax)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax assert
      (lambda (form)
        (syntax-case form ()
          ((_ expression)
           #'(or expression (assertion-violation 'assert "this is false" 'expression))))))

    (define-syntax identifier-syntax
      (lambda (form)
        (syntax-case form (set!)
          ((_ reference)
           #'(lambda (use)
               (syntax-case use ()
                 ((_ . operands) #'(reference . operands))
                 (_ #'reference))))
          ((_ (keyword reference) ((set! target value) assignment))
           (and (identifier? #'keyword) (identifier? #'target))
           #'(make-variable-transformer
              (lambda (use)
                (syntax-case use (set!)
                  ((set! target value) #'assignment)
                  ((keyword . operands) #'(reference . operands))
                  (keyword #'reference))))))))))
