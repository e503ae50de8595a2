;;; SRFI 2: an `and` that can name its values.

(define-library (cargo-scheme srfi 2)
  (export and-let*)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax and-let*
      (lambda (form)
        ;; The expression whose value a clause tests.
        (define (test-of clause)
          (syntax-case clause ()
            (variable (identifier? #'variable) #'variable)
            ((expression) #'expression)
            ((variable expression) (identifier? #'variable) #'expression)
            (_ (syntax-violation 'and-let*
                                 "expected a variable, (expression) or (variable expression)"
                                 form clause))))

        (define (guarded clause rest)
          (let ((test (test-of clause)))
            (syntax-case clause ()
              ((variable _) #`(let ((variable #,test)) (and variable #,rest)))
              (_ #`(and #,test #,rest)))))

        (syntax-case form ()
          ((_ (clause ...) . body)
           (let chain ((clauses #'(clause ...)))
             (syntax-case (cons clauses #'body) ()
               ((()) #'#t)
               (((last)) (test-of #'last))
               ((() . body) #'(let () . body))
               (((first . rest) . _) (guarded #'first (chain #'rest)))))))))))
