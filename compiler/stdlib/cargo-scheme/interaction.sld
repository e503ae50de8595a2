;;; The program's own top level, as an environment. A program that refers to this library has no
;;; constants there, since evaluated code may assign any of its variables.

(define-library (cargo-scheme interaction)
  (export interaction-environment load compiled-load
          top-level-bound? top-level-value define-top-level-value set-top-level-value!)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme evaluation)
          (cargo-scheme optionals) (only (cargo-scheme lists) for-each)
          (only (cargo-scheme settings) source-directories))
  (begin
    (define interaction-environment current-environment)

    ;; The first file of this name in the source directories, or else the name itself.
    (define (located name)
      (let search ((directories (source-directories)))
        (cond ((or (null? directories) (string=? name "") (char=? (string-ref name 0) #\/)) name)
              ((string=? (car directories) ".")
               (if (file-exists? name) name (search (cdr directories))))
              (else (let ((path (string-append (car directories) "/" name)))
                      (if (file-exists? path) path (search (cdr directories))))))))

    ;; In Chez Scheme the second argument is what evaluates each form.
    (define/optional (load name (target (current-environment)))
      (unless (string? name) (wrong-type 'load "a string" name))
      (unless (procedure? target) (handle-of 'load target))
      (let ((file (located name)))
        ;; Opening it first gives the usual conditions if it cannot be read.
        (close-port (open-input-file file))
        (let-values (((forms fault) (%ask 'read file)))
          (unless (procedure? target) (%ask 'anticipate forms (handle-of 'load target)))
          (for-each (lambda (form)
                      (if (procedure? target) (target (syntax->datum form)) (eval form target)))
                    forms)
          (when fault (raise fault)))))

    ;; Stands for a `load` whose file was compiled in, and had this digest. It gives #t if that code
    ;; is to run. If not, it has loaded the file.
    (define (compiled-load name digest)
      (if (or (handle-of 'load (current-environment)) (%ask 'differs? (located name) digest))
          (begin (load name) #f)
          #t))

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
