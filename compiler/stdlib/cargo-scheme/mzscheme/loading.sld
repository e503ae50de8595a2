;;; Loading files through handlers, which a program may replace.

(define-library (cargo-scheme mzscheme loading)
  (export load compiled-load load/use-compiled load-relative load/cd current-load
          current-load/use-compiled current-eval)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme evaluation)
          (cargo-scheme mzscheme dynamic)
          (cargo-scheme mzscheme paths)
          (cargo-scheme mzscheme reading)
          (only (cargo-scheme control) make-parameter parameterize)
          (only (cargo-scheme lists) for-each)
          (prefix (only (cargo-scheme interaction) compiled-load load) plain-))
  (begin
    (define (handler-parameter who standard)
      (make-parameter standard (lambda (handler) (check-procedure who handler) handler)))

    (define current-eval (handler-parameter 'current-eval eval))

    ;; The names of the modules that are being loaded for the resolver, innermost first.
    (define under-way (make-parameter '()))

    (define (read-forms path)
      (let ((file (path-text 'load path)))
        ;; Opening it first gives the usual conditions if it cannot be read.
        (close-port (open-input-file file))
        (%ask 'read file)))

    ;; It gives the results of the last form.
    (define (load-forms path)
      (let-values (((forms fault) (read-forms path)))
        (let next ((forms forms) (results (if #f #f)))
          (cond ((pair? forms) (next (cdr forms) ((current-eval) (car forms))))
                (fault (raise fault))
                (else results)))))

    ;; A module is expanded apart from the run. So those that it names are loaded first, for the
    ;; handlers to see.
    (define (resolve-imports body)
      (define (resolve-spec spec)
        (case (and (pair? spec) (car spec))
          ((only all-except rename) (resolve-spec (cadr spec)))
          ((prefix prefix-all-except) (resolve-spec (caddr spec)))
          (else (unless (symbol? spec)
                  ((current-module-name-resolver) spec (car (under-way)) #f #t)))))
      (when (and (pair? (under-way)) (list? body) (pair? body))
        (resolve-spec (car body))
        (for-each (lambda (form)
                    (when (and (list? form) (pair? form)
                               (memq (car form) '(require require-for-syntax)))
                      (for-each resolve-spec (cdr form))))
                  (cdr body))))

    (define (load-module path expected)
      (parameterize ((switches 0) (read-accept-compiled #t) (read-accept-reader #t))
        (let-values (((forms fault) (read-forms path)))
          (when fault (raise fault))
          (syntax-case forms ()
            (((keyword name . body))
             (equal? (syntax->datum #'(keyword name)) (list 'module expected))
             (begin (resolve-imports (syntax->datum #'body))
                    ((current-eval) #'(mzscheme:module name . body))))
            (_ (error "load: the file does not hold just the declaration of the module"
                      (path-text 'load path) expected))))))

    (define (standard-load path expected)
      (if expected (load-module path expected) (load-forms path)))

    (define current-load (handler-parameter 'current-load standard-load))

    (define (call-load-handler path expected)
      (parameterize ((current-load-relative-directory (directory-of (path->complete-path path))))
        ((current-load) (path->complete-path path) expected)))

    ;; There are no files of compiled code to prefer.
    (define current-load/use-compiled
      (handler-parameter 'current-load/use-compiled call-load-handler))

    (define (has-standard-handlers?)
      (and (eq? (current-load) standard-load)
           (eq? (current-load/use-compiled) call-load-handler)
           (eq? (current-eval) eval)))

    ;; `name` ends in the name that the file must declare, and the rest is the prefix.
    (define (load-for-resolver name file)
      (let* ((text (symbol->string name))
             (start (let back ((index (string-length text)))
                      (if (char=? (string-ref text (- index 1)) #\/) index (back (- index 1))))))
        (when (memq name (under-way)) (error "a module imports itself" file))
        (parameterize ((under-way (cons name (under-way)))
                       (current-module-name-prefix (string->symbol (substring text 0 start))))
          ((current-load/use-compiled)
           (string->path file)
           (string->symbol (substring text start (string-length text)))))))

    (find-file-loader (lambda () (and (not (has-standard-handlers?)) load-for-resolver)))

    (define load
      (case-lambda
        ((path) (call-load-handler path #f))
        ((path environment) (plain-load (path-text 'load path) environment))))

    (define (load/use-compiled path) ((current-load/use-compiled) (path->complete-path path) #f))

    (define (load-relative path)
      (load (path->complete-path path (or (current-load-relative-directory) (current-directory)))))

    (define (load/cd path)
      (let ((whole (path->complete-path path)))
        (parameterize ((current-directory (directory-of whole)))
          (load whole))))

    ;; Stands for a `load` whose file was compiled in, as the one of other dialects does.
    (define (compiled-load name digest)
      (if (and (has-standard-handlers?) (= (switches) 0))
          (plain-compiled-load name digest)
          (begin (load name) #f)))))
