;;; MzScheme's exceptions. They are structures, whose first parent is R6RS's `&message`. Their
;;; predicates also accept the conditions that the runtime and other dialects raise.

(define-library (cargo-scheme mzscheme exceptions)
  (export with-handlers error raise-type-error raise-mismatch-error raise-user-error
          exn-message exn-continuation-marks current-continuation-marks continuation-mark-set?
          (rename condition? exn?) exn make-exn struct:exn
          exn:fail make-exn:fail struct:exn:fail exn:fail?
          exn:fail:contract make-exn:fail:contract struct:exn:fail:contract exn:fail:contract?
          exn:fail:contract:arity make-exn:fail:contract:arity struct:exn:fail:contract:arity
          exn:fail:contract:arity?
          exn:fail:contract:variable make-exn:fail:contract:variable
          struct:exn:fail:contract:variable exn:fail:contract:variable?
          exn:fail:contract:variable-id
          exn:fail:syntax make-exn:fail:syntax struct:exn:fail:syntax exn:fail:syntax?
          exn:fail:read make-exn:fail:read struct:exn:fail:read exn:fail:read?
          exn:fail:filesystem make-exn:fail:filesystem struct:exn:fail:filesystem
          exn:fail:filesystem?
          exn:fail:filesystem:exists make-exn:fail:filesystem:exists
          struct:exn:fail:filesystem:exists exn:fail:filesystem:exists?
          exn:fail:unsupported make-exn:fail:unsupported struct:exn:fail:unsupported
          exn:fail:unsupported?
          exn:fail:user make-exn:fail:user struct:exn:fail:user exn:fail:user?
          srcloc make-srcloc struct:srcloc srcloc? srcloc-source srcloc-line srcloc-column
          srcloc-position srcloc-span prop:exn:srclocs exn:srclocs? exn:srclocs-accessor)
  (import (except (rnrs) error)
          (cargo-scheme checks)
          (cargo-scheme derived-names)
          (only (cargo-scheme mzscheme format) format)
          (only (cargo-scheme mzscheme struct-types) make-struct-type-property)
          (only (cargo-scheme mzscheme structs) define-struct)
          (only (cargo-scheme primitives) %describe define-values module))
  (begin
    ;; There is no way to put a mark on a continuation, so every set is empty.
    (define-record-type continuation-mark-set)

    (define (current-continuation-marks) (make-continuation-mark-set))

    ;; It is opaque, so that the report of an uncaught one shows just the message.
    (define-record-type message-alone (parent &message) (opaque #t))

    (module (exn make-exn struct:exn made-as-exn? marks-of)
      (define-struct (exn message-alone) (continuation-marks) #f)
      (define made-as-exn? exn?)
      (define marks-of exn-continuation-marks))

    (define (check-exception who x)
      (unless (condition? x) (wrong-type who "an exception" x)))

    (define (exn-message exception)
      (check-exception 'exn-message exception)
      (if (made-as-exn? exception) (condition-message exception) (%describe exception)))

    (define (exn-continuation-marks exception)
      (check-exception 'exn-continuation-marks exception)
      (if (made-as-exn? exception) (marks-of exception) (current-continuation-marks)))

    ;; Defines a structure, whose predicate also holds for what `akin?` accepts.
    (define-syntax define-exception
      (lambda (form)
        (syntax-case form ()
          ((_ name parent (field ...) akin?)
           (with-syntax ((type (derived-name #'name "struct:" #'name))
                         (make (derived-name #'name "make-" #'name))
                         (is? (derived-name #'name #'name "?")))
             #'(begin
                 (module (name type make own?)
                   (define-struct (name parent) (field ...) #f)
                   (define own? is?))
                 (define (is? x) (or (own? x) (akin? x)))))))))

    (define (never? x) #f)
    (define (contract-violation? x) (or (assertion-violation? x) (undefined-violation? x)))

    (define (arity-violation? x)
      (and (assertion-violation? x)
           (message-condition? x)
           (let ((message (condition-message x)) (start "wrong number of arguments"))
             (and (>= (string-length message) (string-length start))
                  (string=? (substring message 0 (string-length start)) start)))))

    (define-exception exn:fail exn () serious-condition?)
    (define-exception exn:fail:contract exn:fail () contract-violation?)
    (define-exception exn:fail:contract:arity exn:fail:contract () arity-violation?)
    (define-exception exn:fail:contract:variable exn:fail:contract (id) undefined-violation?)
    (define-exception exn:fail:syntax exn:fail (exprs) syntax-violation?)
    (define-exception exn:fail:read exn:fail (srclocs) lexical-violation?)
    (define-exception exn:fail:filesystem exn:fail () i/o-filename-error?)
    (define-exception exn:fail:filesystem:exists exn:fail:filesystem ()
      i/o-file-already-exists-error?)
    (define-exception exn:fail:unsupported exn:fail () implementation-restriction-violation?)
    (define-exception exn:fail:user exn:fail () never?)

    (define (exn:fail:contract:variable-id exception)
      (cond ((not (exn:fail:contract:variable? exception))
             (wrong-type 'exn:fail:contract:variable-id "an exception about a variable" exception))
            ((made-as-exn? exception)
             ((record-accessor struct:exn:fail:contract:variable 0) exception))
            (else (car (condition-irritants exception)))))

    (define-struct srcloc (source line column position span) #f)

    (define-values (prop:exn:srclocs exn:srclocs? exn:srclocs-accessor)
      (make-struct-type-property 'exn:srclocs))

    (define (error-message who first rest)
      (cond ((string? first) (apply string-append first (map (lambda (x) (format " ~s" x)) rest)))
            ((not (symbol? first)) (wrong-type who "a symbol or a string" first))
            ((null? rest) (format "error: ~a" first))
            (else (format "~a: ~a" first (apply format rest)))))

    (define (error first . rest)
      (raise (condition (make-error) (make-message-condition (error-message 'error first rest)))))

    (define (raise-user-error first . rest)
      (raise (make-exn:fail:user (error-message 'raise-user-error first rest)
                                 (current-continuation-marks))))

    ;; With more arguments, `value` is the index of the wrong one among them.
    (define (raise-type-error who expected value . arguments)
      (assertion-violation who (format "expected argument of type <~a>; given" expected)
                           (if (null? arguments) value (list-ref arguments value))))

    (define (raise-mismatch-error who message value)
      (raise (make-exn:fail:contract (format "~a: ~a~s" who message value)
                                     (current-continuation-marks))))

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
