;;; Namespaces, which are the environments of `eval`.

(define-library (cargo-scheme mzscheme namespaces)
  (export make-namespace (rename environment? namespace?)
          (rename current-environment current-namespace) module->namespace namespace-attach-module
          namespace-require namespace-require/copy namespace-require/expansion-time
          namespace-transformer-require namespace-variable-value namespace-set-variable-value!
          namespace-mapped-symbols namespace-symbol->identifier namespace-syntax-introduce)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme evaluation)
          (cargo-scheme interaction)
          (cargo-scheme mzscheme dynamic)
          (cargo-scheme optionals)
          (only (cargo-scheme control) parameterize)
          (only (cargo-scheme lists) for-each)
          (only (cargo-scheme mzscheme paths) path? path->string)
          (only (cargo-scheme mzscheme syntax) map-syntax))
  (begin
    (define/optional (make-namespace (flag 'initial))
      (unless (memq flag '(initial empty)) (wrong-type 'make-namespace "`initial` or `empty`" flag))
      (make-environment (%ask 'namespace (eq? flag 'empty))))

    (define (module->namespace path)
      (make-environment (%ask 'module-namespace (resolve path) (current-handle))))

    (define/optional (namespace-attach-module source path (target (current-environment)))
      (let ((from (handle-of 'namespace-attach-module source))
            (to (handle-of 'namespace-attach-module target))
            (name (parameterize ((current-environment source)) (resolve path))))
        (%ask 'attach name from to)
        (parameterize ((current-environment target))
          ((current-module-name-resolver) name))
        (if #f #f)))

    ;;; Imports

    (define (as-spec x) (if (path? x) (list 'file (path->string x)) x))

    (define (namespace-require spec) (eval (list #'require (as-spec spec))))

    (define (namespace-transformer-require spec) (eval (list #'require-for-syntax (as-spec spec))))

    ;; A variable has a value only once its module has run, so this runs it too.
    (define namespace-require/expansion-time namespace-require)

    ;; What the spec binds is found by giving it to a namespace that holds nothing else.
    (define (namespace-require/copy spec)
      (let ((names (parameterize ((current-environment (make-environment (empty-sibling))))
                     (namespace-require spec)
                     (namespace-mapped-symbols))))
        (namespace-require spec)
        (for-each (lambda (name)
                    (when (top-level-bound? name)
                      (define-top-level-value name (top-level-value name))))
                  names)))

    (define (empty-sibling) (%ask 'sibling (current-handle)))

    ;;; Variables and names

    (define/optional (namespace-variable-value name (use-mapping? #t) (failure #f)
                                               (namespace (current-environment)))
      (if (and failure (not (top-level-bound? name namespace)))
          (failure)
          (top-level-value name namespace)))

    (define/optional (namespace-set-variable-value! name value (map? #f)
                                                    (namespace (current-environment)))
      (define-top-level-value name value namespace))

    (define/optional (namespace-mapped-symbols (namespace (current-environment)))
      (%ask 'names (handle-of 'namespace-mapped-symbols namespace)))

    (define (namespace-syntax-introduce form)
      (map-syntax (lambda (part) (%ask 'place part (current-handle))) form))

    (define (namespace-symbol->identifier name)
      (check-symbol 'namespace-symbol->identifier name)
      (%ask 'place name (current-handle)))))
