;;; MzScheme's exceptions, as views of the conditions that every dialect raises.

(define-library (cargo-scheme mzscheme exceptions)
  (export with-handlers error raise-type-error exn-message exn:fail:contract?
          (rename condition? exn?)
          (rename serious-condition? exn:fail?)
          (rename undefined-violation? exn:fail:contract:variable?)
          (rename syntax-violation? exn:fail:syntax?)
          (rename lexical-violation? exn:fail:read?)
          (rename i/o-filename-error? exn:fail:filesystem?))
  (import (except (rnrs) error)
          (cargo-scheme checks)
          (only (cargo-scheme format) format)
          (only (cargo-scheme primitives) %describe))
  (begin
    (define (exn:fail:contract? x)
      (or (assertion-violation? x) (undefined-violation? x)))

    (define (exn-message exception)
      (unless (condition? exception) (wrong-type 'exn-message "an exception" exception))
      (%describe exception))

    (define (fail message)
      (raise (condition (make-error) (make-message-condition message))))

    (define (error first . rest)
      (cond ((string? first)
             (fail (apply string-append first (map (lambda (x) (format " ~s" x)) rest))))
            ((not (symbol? first)) (wrong-type 'error "a symbol or a string" first))
            ((null? rest) (fail (format "error: ~a" first)))
            (else (fail (format "~a: ~a" first (apply format rest))))))

    (define (raise-type-error who expected value)
      (assertion-violation who (format "expected argument of type <~a>; given" expected) value))

    ;; The tests and the handler run after the body has been left, and it is not entered again.
    (define (call-with-handlers clauses body)
      (for-each (lambda (clause)
                  (check-procedure 'with-handlers (car clause))
                  (check-procedure 'with-handlers (cdr clause)))
                clauses)
      (guard (raised (else (let ((clause (assp (lambda (accepts?) (accepts? raised)) clauses)))
                             (if clause ((cdr clause) raised) (raise raised)))))
        (body)))

    (define-syntax with-handlers
      (syntax-rules ()
        ((_ ((test handler) ...) first rest ...)
         (call-with-handlers (list (cons test handler) ...) (lambda () first rest ...)))))))
