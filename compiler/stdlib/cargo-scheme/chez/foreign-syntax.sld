;;; What the transformers of `foreign-procedure` and `foreign-callable` share.

(define-library (cargo-scheme chez foreign-syntax)
  (export foreign-form)
  (import (cargo-scheme primitives) (only (cargo-scheme lists) for-each))
  (begin
    (define (check-type form type)
      (let ((datum (syntax->datum type)))
        (cond ((%foreign-type? datum))
              ((and (pair? datum) (memq (car datum) '(* &)))
               (syntax-violation #f "ftypes are left out of cargo-scheme: use void*" form type))
              ((memq datum '(ptr scheme-object))
               (syntax-violation #f "C cannot hold a Scheme object, which may move" form type))
              (else (syntax-violation #f "this is not a foreign type" form type)))))

    ;; Each names the one convention of a 64-bit target, or is for threads.
    (define (check-convention form convention)
      (unless (memq (syntax->datum convention) '(#f __cdecl __stdcall __collect_safe))
        (syntax-violation #f "this is not a calling convention" form convention)))

    ;; The call of `maker` with the form's expression and its types.
    (define (foreign-form form maker)
      (syntax-case form ()
        ((_ convention ... expression (parameter ...) result)
         (begin
           (for-each (lambda (it) (check-convention form it)) #'(convention ...))
           (for-each (lambda (type)
                       (check-type form type)
                       (when (eq? (syntax->datum type) 'void)
                         (syntax-violation #f "a parameter cannot be void" form type)))
                     #'(parameter ...))
           (check-type form #'result)
           #`(#,maker expression '(parameter ...) 'result)))))))
