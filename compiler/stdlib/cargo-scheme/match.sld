;;; Pattern matching, in the notation of Wright and Shinn.
;;;
;;; The parts are in `match/`. The pattern of each of the `clauses` is parsed (`patterns`), and
;;; flattened into a row of steps (`plans`) on the parts of the subject (`places`). Then the `rows`
;;; are merged into one tree of tests.

(define-library (cargo-scheme match)
  (export match match-lambda match-lambda* match-let match-let* match-letrec)
  (import (cargo-scheme primitives) (only (cargo-scheme lists) map) (cargo-scheme match clauses))
  (begin
    (define-syntax match
      (lambda (form)
        (syntax-case form ()
          ((_ expression clause ...) (matching form #'expression #'(clause ...))))))

    (define-syntax match-lambda
      (lambda (form)
        (syntax-case form ()
          ((_ clause ...) #`(lambda (argument) #,(matching form #'argument #'(clause ...)))))))

    (define-syntax match-lambda*
      (lambda (form)
        (syntax-case form ()
          ((_ clause ...) #`(lambda arguments #,(matching form #'arguments #'(clause ...)))))))

    (define-syntax match-let*
      (lambda (form)
        (syntax-case form ()
          ((_ ((pattern expression) ...) first rest ...)
           (matching-all form #'(pattern ...) #'(expression ...) #'(first rest ...))))))

    (define-syntax match-let
      (lambda (form)
        (define (binding keyword patterns expressions body)
          (let ((variables (generate-temporaries patterns)))
            #`(#,@keyword #,(map list variables expressions)
                #,(matching-all form patterns variables body))))
        (syntax-case form ()
          ((_ ((pattern expression) ...) first rest ...)
           (binding (list #'let) #'(pattern ...) #'(expression ...) #'(first rest ...)))
          ((_ name ((pattern expression) ...) first rest ...)
           (identifier? #'name)
           (binding (list #'let #'name) #'(pattern ...) #'(expression ...) #'(first rest ...))))))

    (define-syntax match-letrec
      (lambda (form)
        (define (definition pattern expression)
          (with-syntax (((variable ...) (pattern-variables form pattern)))
            (if (and (identifier? pattern) (pair? #'(variable ...)))
                #`(define #,pattern #,expression)
                #`(define-values (variable ...)
                    #,(matching form expression (list (list pattern #'(values variable ...))))))))
        (syntax-case form ()
          ((_ ((pattern expression) ...) first rest ...)
           #`(let ()
               #,@(map definition #'(pattern ...) #'(expression ...))
               (let () first rest ...))))))))
