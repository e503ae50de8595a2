;;; The program's own top level, as an environment. A program that refers to this library has no
;;; constants there, since evaluated code may assign any of its variables.

(define-library (cargo-scheme interaction)
  (export interaction-environment load
          top-level-bound? top-level-value define-top-level-value set-top-level-value!)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme evaluation)
          (cargo-scheme optionals) (only (cargo-scheme lists) for-each))
  (begin
    (define interaction-environment current-environment)

    ;; In Chez Scheme the second argument is what evaluates each form.
    (define/optional (load file (target (current-environment)))
      (unless (string? file) (wrong-type 'load "a string" file))
      (unless (procedure? target) (handle-of 'load target))
      ;; Opening it first gives the usual conditions if it cannot be read.
      (close-port (open-input-file file))
      (let-values (((forms fault) (%ask 'read file)))
        (for-each (lambda (form)
                    (if (procedure? target) (target (syntax->datum form)) (eval form target)))
                  forms)
        (when fault (raise fault))))

    (define (checked-name who name)
      (if (symbol? name) name (wrong-type who "a symbol" name)))

    (define/optional (top-level-bound? name (environment (current-environment)))
      (%ask 'bound?
            (checked-name 'top-level-bound? name)
            (handle-of 'top-level-bound? environment)))

    (define/optional (top-level-value name (environment (current-environment)))
      (eval (checked-name 'top-level-value name) environment))

    (define/optional (define-top-level-value name value (environment (current-environment)))
      (eval (list #'define (checked-name 'define-top-level-value name) (list (lambda () value)))
            environment))

    (define/optional (set-top-level-value! name value (environment (current-environment)))
      (eval (list #'set! (checked-name 'set-top-level-value! name) (list (lambda () value)))
            environment))))
