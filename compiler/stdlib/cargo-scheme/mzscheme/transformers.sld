;;; Binding keywords, and what a transformer may ask about the use that it is serving.

(define-library (cargo-scheme mzscheme transformers)
  (export define-syntaxes define-values-for-syntax let-syntaxes letrec-syntaxes
          letrec-syntaxes+values
          make-rename-transformer rename-transformer? rename-transformer-target
          set!-transformer? set!-transformer-procedure with-static-value has-transformer?
          syntax-local-value syntax-local-name syntax-local-context syntax-local-introduce
          syntax-local-get-shadower syntax-local-lift-expression syntax-local-certifier
          syntax-local-make-definition-context syntax-local-bind-syntaxes syntax-transforming?
          local-expand identifier-binding)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (cargo-scheme control) make-parameter parameterize)
          (only (cargo-scheme lists) for-each map)
          (only (cargo-scheme mzscheme built-syntax) note-syntax!)
          (only (cargo-scheme mzscheme syntax) map-syntax))
  (begin
    ;;; Binding keywords

    (define-syntax define-syntaxes
      (lambda (form)
        (syntax-case form ()
          ((_ (keyword) expression) #'(define-syntax keyword expression))
          ((_ (keyword ...) expression)
           (with-syntax (((value ...) (generate-temporaries #'(keyword ...))))
             #'(begin (meta define-values (value ...) expression)
                      (define-syntax keyword value)
                      ...))))))

    (define-syntax define-values-for-syntax
      (syntax-rules ()
        ((_ variables expression) (begin-for-syntax (define-values variables expression)))))

    (define-syntax letrec-syntaxes+values
      (syntax-rules ()
        ((_ ((keywords transformers) ...) ((variables expression) ...) first rest ...)
         (let ()
           (define-syntaxes keywords transformers) ...
           (define-values variables expression) ...
           (let () first rest ...)))))

    (define-syntax letrec-syntaxes
      (syntax-rules ()
        ((_ bindings first rest ...) (letrec-syntaxes+values bindings () first rest ...))))

    (define-syntax let-syntaxes
      (lambda (form)
        (syntax-case form ()
          ((_ (((keyword ...) expression) ...) first rest ...)
           (with-syntax ((((value ...) ...) (map generate-temporaries #'((keyword ...) ...))))
             #'(let ()
                 (meta define-values (value ...) expression) ...
                 (let-syntax ((keyword value) ... ...) first rest ...)))))))

    ;;; Transformers that stand for something else

    ;; What `syntax-local-value` gives in the place of a transformer. They live as long as the
    ;; macros.
    (define static-values '())

    (define (with-static-value transformer value)
      (set! static-values (cons (cons transformer value) static-values))
      transformer)

    (define (set!-transformer? x) (and (%variable-transformer-procedure x) #t))

    (define (set!-transformer-procedure x)
      (or (%variable-transformer-procedure x)
          (wrong-type 'set!-transformer-procedure "a set! transformer" x)))

    (define-record-type renaming (make-renaming target) renaming? (target renaming-target))

    (define (make-rename-transformer target)
      (define (rename form)
        (syntax-case form (set!)
          ((set! _ value) #`(set! #,target value))
          ((_ . operands) #`(#,target . operands))
          (_ target)))
      (check-identifier 'make-rename-transformer target)
      (make-variable-transformer (with-static-value rename (make-renaming target))))

    (define (static-value transformer)
      (let ((entry (assq (or (%variable-transformer-procedure transformer) transformer)
                         static-values)))
        (if entry (cdr entry) transformer)))

    (define (rename-transformer? x) (and (set!-transformer? x) (renaming? (static-value x))))

    (define (rename-transformer-target x)
      (if (rename-transformer? x)
          (renaming-target (static-value x))
          (wrong-type 'rename-transformer-target "a rename transformer" x)))

    ;;; Asking the expander

    (define (check-identifier who x)
      (unless (identifier? x) (wrong-type who "an identifier" x)))

    (define (syntax-transforming?) (and (%ask 'local-place) #t))

    (define/optional (syntax-local-value keyword (failure #f) (definitions #f))
      (check-identifier 'syntax-local-value keyword)
      (let ((found (%ask 'local-value keyword definitions)))
        (cond ((pair? found)
               (let ((value (static-value (car found))))
                 (if (renaming? value)
                     (syntax-local-value (renaming-target value) failure definitions)
                     value)))
              ;; The expander applies `syntax-rules` by itself, with no procedure.
              (found (lambda (form)
                       (syntax-case form () ((_ . operands) #`(#,keyword . operands)) (_ keyword))))
              (failure (failure))
              (else (assertion-violation 'syntax-local-value "not defined as syntax"
                                         (syntax->datum keyword))))))

    (define (has-transformer? keyword)
      (let ((found (%ask 'local-value keyword #f)))
        (and (pair? found) (procedure? (car found)))))

    (define (syntax-local-name) (%ask 'local-name))

    ;; That which `local-expand` has been given.
    (define given-context (make-parameter #f))

    (define (syntax-local-context)
      (let ((place (%ask 'local-place)))
        (cond ((given-context))
              ((eq? place 'body) '(body))
              (place)
              (else (assertion-violation 'syntax-local-context "no transformer is running")))))

    (define (syntax-local-introduce form) (map-syntax %flip-mark form))

    (define (syntax-local-get-shadower identifier)
      (check-identifier 'syntax-local-get-shadower identifier)
      (%ask 'local-shadower identifier))

    (define (syntax-local-lift-expression form) (%ask 'local-lift form))

    ;; There are no certificates, so it has nothing to add.
    (define (syntax-local-certifier) (lambda (form . keys) form))

    (define (syntax-local-make-definition-context) (%ask 'local-context))

    (define (syntax-local-bind-syntaxes identifiers expression definitions)
      (for-each (lambda (name) (check-identifier 'syntax-local-bind-syntaxes name)) identifiers)
      (%ask 'local-bind definitions identifiers expression))

    (define/optional (local-expand form context stops (definitions #f))
      (parameterize ((given-context context))
        (note-syntax! (as-core (%ask 'local-expand form (or stops '()) definitions)))))

    ;; MzScheme has only two forms of definition that are no macros.
    (define (as-core form)
      (syntax-case form (define define-syntax)
        ((define (head . formals) . body) (as-core #'(define head (lambda formals . body))))
        ((define name value) #'(define-values (name) value))
        ((define-syntax (name input) . body) #'(define-syntaxes (name) (lambda (input) . body)))
        ((define-syntax name value) #'(define-syntaxes (name) value))
        (_ form)))

    (define (identifier-binding identifier)
      (check-identifier 'identifier-binding identifier)
      (let ((origin (%ask 'origin identifier)))
        (if (pair? origin) (append origin origin '(#f)) origin)))))
