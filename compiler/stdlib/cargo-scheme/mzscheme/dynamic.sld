;;; Reaching a module while the program runs. A program that refers to this library carries the
;;; expander.

(define-library (cargo-scheme mzscheme dynamic)
  (export dynamic-require dynamic-require-for-syntax current-module-name-resolver
          current-module-name-prefix resolve resolve-if-customised current-handle
          find-file-loader)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme control)
          (only (cargo-scheme evaluation) current-environment handle-of)
          (only (cargo-scheme mzscheme paths) path? path->string))
  (begin
    (define (current-handle) (handle-of 'current-namespace (current-environment)))

    (define (module-path path)
      (cond ((path? path) (list 'file (path->string path)))
            ((or (string? path) (pair? path) (symbol? path)) path)
            (else (wrong-type 'module-name-resolver "a module path" path))))

    (define current-module-name-prefix
      (make-parameter #f
                      (lambda (x)
                        (when x (check-symbol 'current-module-name-prefix x))
                        x)))

    ;; Holds a thunk. If the program has replaced a load handler, that gives a procedure which loads
    ;; a module by its name and its file. The work of the standard ones the expander does better.
    (define find-file-loader (make-parameter (lambda () #f)))

    (define (resolve-path path importer load?)
      (let-values (((name file) (%ask 'resolve path importer load? (current-handle))))
        (cons name file)))

    (define (loaded-by-handler path importer)
      (let* ((load ((find-file-loader)))
             (found (and load (resolve-path path importer #f))))
        (and found (cdr found) (begin (load (car found) (cdr found)) (car found)))))

    ;; With one argument it is only being told of a module.
    (define standard-resolver
      (case-lambda
        ((name) (if #f #f))
        ((path importer form) (standard-resolver path importer form #t))
        ((path importer form load?)
         (or (and load? (loaded-by-handler (module-path path) importer))
             (car (resolve-path (module-path path) importer load?))))))

    (define current-module-name-resolver
      (make-parameter standard-resolver
                      (lambda (resolver)
                        (check-procedure 'current-module-name-resolver resolver)
                        resolver)))

    ;; The name of the declared module that `path` stands for.
    (define (resolve path)
      (let ((name (if (symbol? path) path ((current-module-name-resolver) path #f #f #t))))
        (if (symbol? name) name (wrong-type 'module-name-resolver "a symbol as its result" name))))

    ;; The same for a `require`, or #f if the program has replaced nothing that takes part.
    (define (resolve-if-customised path)
      (and (or (not (eq? (current-module-name-resolver) standard-resolver)) ((find-file-loader)))
           (resolve path)))

    (define (dynamic-require path export)
      (unless (or (symbol? export) (not export) (eq? export (if #f #f)))
        (wrong-type 'dynamic-require "a symbol, #f or void" export))
      (%ask 'require (resolve path) export #f (current-handle)))

    (define (dynamic-require-for-syntax path export)
      (unless (or (symbol? export) (not export))
        (wrong-type 'dynamic-require-for-syntax "a symbol or #f" export))
      (%ask 'require (resolve path) export #t (current-handle)))))
