;;; Procedures that show their calls and results.

(define-library (cargo-scheme chez trace)
  (export trace-lambda trace-case-lambda trace-let trace-define trace-define-syntax
          trace-do trace untrace trace-output-port trace-print)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme control)
                call/cc call-with-values dynamic-wind make-parameter parameterize)
          (cargo-scheme chez pretty)
          (only (cargo-scheme lists) map)
          (only (rnrs lists) partition))
  (begin
    (define trace-output-port
      (make-parameter ((%current-output-port))
                      (lambda (x)
                        (unless (output-port? x) (wrong-type 'trace-output-port "an output port" x))
                        x)))

    (define trace-print
      (make-parameter pretty-print (lambda (x) (check-procedure 'trace-print x) x)))

    (define depth 0)

    ;; The continuation in which the innermost traced procedure runs. A traced call that is made
    ;; with this one is a tail call, and goes no deeper.
    (define innermost #f)

    (define (margin level)
      (if (< level 10)
          (substring "| | | | | " 0 (+ level 1))
          (string-append "| | | |[" (number->string level) "]")))

    (define (show level items)
      (let* ((first (margin level)) (width (string-length first)) (port (trace-output-port)))
        (write-string first port)
        (let loop ((items items))
          (cond ((null? items) (newline port))
                (else (parameterize ((pretty-initial-indent width))
                        ((trace-print) (car items) port))
                      (when (pair? (cdr items))
                        (write-string (make-string width #\space) port)
                        (loop (cdr items))))))))

    ;; `view` gives what to show of an argument or a result.
    (define (traced name view procedure)
      (lambda arguments
        (call/cc
         (lambda (here)
           (cond ((%same-continuation? here innermost)
                  (show (- depth 1) (list (cons name (view arguments))))
                  (apply procedure arguments))
                 (else
                  (show depth (list (cons name (view arguments))))
                  (call-with-values (lambda () (call-deeper procedure arguments))
                    (lambda results
                      (show depth (view results))
                      (apply values results)))))))))

    (define (call-deeper procedure arguments)
      (let ((outer innermost))
        (dynamic-wind
         (lambda () (set! depth (+ depth 1)))
         (lambda ()
           (call/cc (lambda (here) (set! innermost here) (apply procedure arguments))))
         (lambda () (set! depth (- depth 1)) (set! innermost outer)))))

    (define-syntax trace-lambda
      (syntax-rules ()
        ((_ name formals first rest ...) (traced 'name values (lambda formals first rest ...)))))

    (define-syntax trace-case-lambda
      (syntax-rules ()
        ((_ name clause ...) (traced 'name values (case-lambda clause ...)))))

    (define-syntax trace-let
      (syntax-rules ()
        ((_ name ((variable start) ...) first rest ...)
         ((letrec ((name (trace-lambda name (variable ...) first rest ...))) name) start ...))))

    (define-syntax trace-do
      (syntax-rules ()
        ((_ ((variable start step ...) ...) (test result ...) command ...)
         ((letrec ((loop (traced 'do values
                                 (lambda (variable ...)
                                   (cond (test (if #f #f) result ...)
                                         (else command ...
                                          (loop (begin variable step ...) ...)))))))
            loop)
          start ...))))

    ;; For each variable that is being traced, its name and a thunk that gives it its old value.
    (define watched '())

    ;; `variable` gives the variable's value, or takes one.
    (define (watch! name variable)
      (unwatch! (list name))
      (let ((plain (variable)))
        (check-procedure 'trace plain)
        (let ((tracing (traced name values plain)))
          (variable tracing)
          (set! watched
                (cons (cons name (lambda () (when (eq? (variable) tracing) (variable plain))))
                      watched))
          name)))

    ;; Gives those of the names that were being traced.
    (define (unwatch! names)
      (let-values (((ended others) (partition (lambda (entry) (memq (car entry) names)) watched)))
        (set! watched others)
        (map (lambda (entry) ((cdr entry)) (car entry)) (reverse ended))))

    (define (watched-names) (reverse (map car watched)))

    (define-syntax trace
      (syntax-rules ()
        ((_) (watched-names))
        ((_ name ...) (list (watch! 'name (case-lambda (() name) ((new) (set! name new)))) ...))))

    (define-syntax untrace
      (syntax-rules ()
        ((_) (unwatch! (watched-names)))
        ((_ name ...) (unwatch! '(name ...)))))

    (define-syntax trace-define
      (syntax-rules ()
        ((_ (name . formals) first rest ...)
         (define name (trace-lambda name formals first rest ...)))
        ((_ name expression) (define name (traced 'name values expression)))))

    (define-syntax trace-define-syntax
      (syntax-rules ()
        ((_ (name form) first rest ...) (trace-define-syntax name (lambda (form) first rest ...)))
        ((_ name transformer) (define-syntax name (traced 'name syntax->datum transformer)))))))
