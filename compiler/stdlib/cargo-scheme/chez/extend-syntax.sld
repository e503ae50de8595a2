;;; The macros of Chez Scheme before `syntax-case`. They are not hygienic.

(define-library (cargo-scheme chez extend-syntax)
  (export extend-syntax)
  (import (cargo-scheme primitives) (only (cargo-scheme evaluation) eval))
  (begin
    ;; A fender or a `with` expression is a template too, and its instance is evaluated.
    (define-syntax instance
      (lambda (form)
        (syntax-case form ()
          ((_ (with ((pattern expression) ...) template))
           (eq? (syntax->datum #'with) 'with)
           #'(with-syntax ((pattern (datum->syntax #'here (eval (instance expression)))) ...)
               (instance template)))
          ((_ template) #'(syntax->datum #'template)))))

    (define-syntax extend-syntax
      (lambda (form)
        (define (clause rule)
          (syntax-case rule ()
            (((_ . pattern) template) #'((_ . pattern) (instance template)))
            (((_ . pattern) fender template)
             #'((_ . pattern) (eval (instance fender)) (instance template)))))
        (syntax-case form ()
          ((_ (name key ...) rule ...)
           #`(define-syntax name
               (lambda (use)
                 (datum->syntax (syntax-case use () ((keyword . _) #'keyword))
                                (syntax-case use (key ...)
                                  #,@(let each ((rules #'(rule ...)))
                                       (if (null? rules)
                                           '()
                                           (cons (clause (car rules))
                                                 (each (cdr rules)))))))))))))))
