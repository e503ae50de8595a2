;;; Reaching a module while the program runs. A program that refers to this library carries the
;;; expander.

(define-library (cargo-scheme mzscheme dynamic)
  (export dynamic-require dynamic-require-for-syntax current-module-name-resolver resolve)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme control)
          (only (cargo-scheme mzscheme paths) path? path->string))
  (begin
    (define (module-path path)
      (cond ((path? path) (list 'file (path->string path)))
            ((or (string? path) (pair? path) (symbol? path)) path)
            (else (wrong-type 'module-name-resolver "a module path" path))))

    ;; With one argument it is only being told of a module.
    (define standard-resolver
      (case-lambda
        ((name) (if #f #f))
        ((path importer form) (standard-resolver path importer form #t))
        ((path importer form load?) (%ask 'resolve (module-path path) importer load?))))

    (define current-module-name-resolver
      (make-parameter standard-resolver
                      (lambda (resolver)
                        (check-procedure 'current-module-name-resolver resolver)
                        resolver)))

    ;; The name of the declared module that `path` stands for.
    (define (resolve path)
      (let ((name (if (symbol? path) path ((current-module-name-resolver) path #f #f #t))))
        (if (symbol? name) name (wrong-type 'module-name-resolver "a symbol as its result" name))))

    (define (dynamic-require path export)
      (unless (or (symbol? export) (not export) (eq? export (if #f #f)))
        (wrong-type 'dynamic-require "a symbol, #f or void" export))
      (%ask 'require (resolve path) export #f))

    (define (dynamic-require-for-syntax path export)
      (unless (or (symbol? export) (not export))
        (wrong-type 'dynamic-require-for-syntax "a symbol or #f" export))
      (%ask 'require (resolve path) export #t))))
