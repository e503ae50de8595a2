;;; Asking about code, environments and libraries, and Chez Scheme's other ways to evaluate.

(define-library (cargo-scheme chez reflection)
  (export expand (rename expand sc-expand) (rename expand expand/optimize) current-expand
          (rename eval compile) current-eval (rename copy copy-environment) environment-symbols
          environment-mutable? top-level-mutable? top-level-syntax? top-level-syntax
          define-top-level-syntax oblist apropos-list apropos library-list library-exports
          library-version library-requirements library-requirements-options library-object-filename
          invoke-library load-program load-library)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme chez parameters)
          (cargo-scheme evaluation)
          (cargo-scheme interaction)
          (cargo-scheme optionals)
          (only (cargo-scheme control) guard)
          (only (cargo-scheme lists) for-each)
          (only (rnrs enums) define-enumeration)
          (only (rnrs lists) filter)
          (only (rnrs sorting) list-sort))
  (begin
    (define/optional (expand form (environment (current-environment)) (records? #f)
                             (compiling? #f) (file #f))
      (%ask 'expand form (handle-of 'expand environment)))

    ;; A program may call what these hold, but `eval` does not.
    (define-parameters procedure-parameter (current-expand expand) (current-eval eval))

    ;;; Environments

    (define (environment-symbols environment)
      (%ask 'names (handle-of 'environment-symbols environment)))

    (define (succeeds? form environment)
      (guard (problem (#t #f))
        (expand form environment)
        #t))

    (define (environment-mutable? environment)
      (handle-of 'environment-mutable? environment)
      (succeeds? (list #'define (gensym) #f) environment))

    (define/optional (top-level-mutable? name (environment (current-environment)))
      (check-symbol 'top-level-mutable? name)
      (succeeds? (list #'set! name #f) environment))

    (define/optional (top-level-syntax? name (environment (current-environment)))
      (check-symbol 'top-level-syntax? name)
      (or (and (memq name (environment-symbols environment)) #t)
          (environment-mutable? environment)))

    ;; A meaning is an identifier that has it.
    (define/optional (top-level-syntax name (environment (current-environment)))
      (unless (top-level-syntax? name environment)
        (assertion-violation 'top-level-syntax "the environment does not bind" name))
      (%ask 'place name (handle-of 'top-level-syntax environment)))

    (define/optional (define-top-level-syntax name meaning (environment (current-environment)))
      (check-symbol 'define-top-level-syntax name)
      (if (identifier? meaning)
          (eval (list #'alias name meaning) environment)
          (let ((carrier (gensym)))
            (define-top-level-value carrier meaning environment)
            (eval (list #'define-syntax name carrier) environment))))

    (define copy
      (case-lambda
        ((old) (copy-environment old))
        ((old mutable?) (copy-environment old mutable?))
        ((old mutable? names)
         (check-list 'copy-environment names)
         (let ((new (copy-environment (environment))))
           (for-each (lambda (name) (define-top-level-syntax name (top-level-syntax name old) new))
                     names)
           (copy-environment new mutable?)))))

    (define (oblist) (environment-symbols (current-environment)))

    (define (contains? text part)
      (let ((last (- (string-length text) (string-length part))))
        (let search ((start 0))
          (and (<= start last)
               (or (string=? part (substring text start (+ start (string-length part))))
                   (search (+ start 1)))))))

    (define/optional (apropos-list pattern (environment (current-environment)))
      (let ((part (if (symbol? pattern) (symbol->string pattern) pattern)))
        (string-size 'apropos-list part)
        (list-sort (lambda (a b) (string<? (symbol->string a) (symbol->string b)))
                   (filter (lambda (name) (contains? (symbol->string name) part))
                           (environment-symbols environment)))))

    (define/optional (apropos pattern (environment (current-environment)))
      (for-each (lambda (name) (write name) (newline)) (apropos-list pattern environment)))

    ;;; Libraries

    (define (library-list) (%ask 'libraries))

    (define (describe who name index)
      (unless (and (pair? name) (list? name)) (wrong-type who "the name of a library" name))
      (%values-ref (%ask 'library name) index))

    (define (library-exports name) (describe 'library-exports name 0))
    (define (library-version name) (describe 'library-version name 1))

    (define-enumeration library-requirements-option (import visit@visit invoke@visit invoke)
      library-requirements-options)

    ;; Whatever the options, these are all its imports.
    (define/optional (library-requirements name (options #f))
      (describe 'library-requirements name 2))

    (define (library-object-filename name)
      (describe 'library-object-filename name 0)
      #f)

    (define (invoke-library name)
      (describe 'invoke-library name 0)
      (environment name)
      (if #f #f))

    (define/optional (load-library name (evaluator #f))
      (if evaluator (load name evaluator) (load name)))

    ;; Its libraries are declared first. Its body sees only what it imports.
    (define/optional (load-program name (evaluator #f))
      (define forms '())
      (load name (lambda (form)
                   (if (and (pair? form) (eq? (car form) 'library))
                       (eval form)
                       (set! forms (cons form forms)))))
      (let ((forms (reverse forms)))
        (unless (and (pair? forms) (list? (car forms)) (pair? (car forms))
                     (eq? (caar forms) 'import))
          (assertion-violation 'load-program "a program must start with its imports" name))
        (if evaluator
            (evaluator (cons 'top-level-program forms))
            (eval (append (list #'let '()) (cdr forms) (list (list #'values)))
                  (apply environment (cdar forms))))))))
