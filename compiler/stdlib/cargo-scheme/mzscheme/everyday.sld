;;; The small things that MzScheme programs take for granted.

(define-library (cargo-scheme mzscheme everyday)
  (export void void? null eof begin0 let/cc letrec-values compile-enforce-module-constants)
  (import (cargo-scheme primitives) (cargo-scheme control))
  (begin
    (define (void . ignored) (if #f #f))
    (define (void? x) (eq? x (if #f #f)))
    (define null '())
    (define eof (eof-object))

    ;; A script that so much as names it has modules whose definitions are not constants.
    (define compile-enforce-module-constants
      (make-parameter #t (lambda (x) (and x #t))))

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
