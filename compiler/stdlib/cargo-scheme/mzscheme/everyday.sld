;;; The small things that MzScheme programs take for granted.

(define-library (cargo-scheme mzscheme everyday)
  (export void void? null eof begin0 let/cc letrec-values set!-values parameterize*
          compile-enforce-module-constants gensym string->uninterned-symbol immutable? keyword<?
          make-weak-box weak-box? weak-box-value)
  (import (rename (cargo-scheme primitives) (gensym new-symbol))
          (cargo-scheme checks)
          (cargo-scheme control))
  (begin
    (define (void . ignored) (if #f #f))
    (define (void? x) (eq? x (if #f #f)))
    (define null '())
    (define eof (eof-object))

    ;; A script that so much as names it has modules whose definitions are not constants.
    (define compile-enforce-module-constants
      (make-parameter #t (lambda (x) (and x #t))))

    (define (gensym . names)
      (if (and (pair? names) (symbol? (car names)))
          (new-symbol (symbol->string (car names)))
          (apply new-symbol names)))

    (define (string->uninterned-symbol name)
      (string-size 'string->uninterned-symbol name)
      (new-symbol name))

    ;; Any object that has parts can be changed, a literal too.
    (define (immutable? x) #f)

    (define (keyword<? a b) (string<? (keyword->string a) (keyword->string b)))

    (define-record-type weak-box (new-weak-box cell) weak-box? (cell weak-box-cell))

    (define (make-weak-box value) (new-weak-box (weak-cons value #f)))

    (define (weak-box-value box)
      (let ((value (car (weak-box-cell box))))
        (and (not (bwp-object? value)) value)))

    (define-syntax set!-values
      (lambda (form)
        (syntax-case form ()
          ((_ (variable ...) expression)
           (with-syntax (((value ...) (generate-temporaries #'(variable ...))))
             #'(let-values (((value ...) expression)) (set! variable value) ... (void)))))))

    (define-syntax parameterize*
      (syntax-rules ()
        ((_ () first rest ...) (let () first rest ...))
        ((_ (binding more ...) first rest ...)
         (parameterize (binding) (parameterize* (more ...) first rest ...)))))

    (define-syntax begin0
      (syntax-rules ()
        ((_ first rest ...) (let-values ((results first)) rest ... (apply values results)))))

    (define-syntax let/cc
      (syntax-rules ()
        ((_ k first rest ...) (call/cc (lambda (k) first rest ...)))))

    (define-syntax letrec-values
      (syntax-rules ()
        ((_ ((formals expression) ...) first rest ...)
         (let () (define-values formals expression) ... (let () first rest ...)))))))
