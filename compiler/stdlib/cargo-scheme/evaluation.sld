;;; `eval` and its environments. A program that refers to this library carries the expander.

(define-library (cargo-scheme evaluation)
  (export eval environment environment? scheme-report-environment null-environment
          scheme-environment ieee-environment copy-environment current-environment handle-of
          make-environment)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme control))
  (begin
    ;; The handle is the expander's own. That of the program's top level is #f.
    (define-record-type <environment> (make-environment handle) environment? (handle handle))

    (define (handle-of who x)
      (if (environment? x) (handle x) (wrong-type who "an environment" x)))

    (define current-environment
      (make-parameter (make-environment #f)
                      (lambda (x) (handle-of 'interaction-environment x) x)))

    (define eval
      (case-lambda
        ((form) (eval form (current-environment)))
        ((form environment) (%ask 'eval form (handle-of 'eval environment)))))

    (define (environment . specs)
      (make-environment (%ask 'environment specs #f)))

    (define (scheme-environment)
      (environment '(chezscheme)))

    ;; Programs of that time define in these, so they may.
    (define (environment-of-r5rs who version spec)
      (unless (eqv? version 5) (wrong-type who "the version 5" version))
      (make-environment (%ask 'environment (list spec) #t)))

    (define (scheme-report-environment version)
      (environment-of-r5rs 'scheme-report-environment version '(scheme r5rs)))

    (define (ieee-environment)
      (scheme-report-environment 5))

    (define (null-environment version)
      (environment-of-r5rs
       'null-environment version
       '(only (scheme r5rs)
              ... => _ and begin case cond define define-syntax delay do else if lambda let let*
              let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules unquote
              unquote-splicing)))

    (define copy-environment
      (case-lambda
        ((old) (copy-environment old #t))
        ((old mutable?)
         (make-environment (%ask 'copy (handle-of 'copy-environment old) mutable?)))))))
