;;; Chez Scheme's derived forms and procedures for writing macros.

(define-library (cargo-scheme chez syntax)
  (export datum with-implicit syntax->list syntax->vector syntax-error)
  (import (except (cargo-scheme primitives) syntax-error)
          (only (cargo-scheme r6rs conditions) make-message-condition make-syntax-violation))
  (begin
    (define-syntax datum
      (syntax-rules ()
        ((_ template) (syntax->datum #'template))))

    (define-syntax with-implicit
      (syntax-rules ()
        ((_ (context name ...) first rest ...)
         (with-syntax ((name (datum->syntax #'context 'name)) ...) first rest ...))))

    (define (syntax->list form)
      (syntax-case form ()
        ((item ...) #'(item ...))
        (_ (%wrong-type 'syntax->list "the syntax of a list" form))))

    (define (syntax->vector form)
      (syntax-case form ()
        (#(item ...) (list->vector #'(item ...)))
        (_ (%wrong-type 'syntax->vector "the syntax of a vector" form))))

    ;; The condition names no one, so that the form is shown as the end of the message.
    (define (syntax-error form . texts)
      (let ((message (if (null? texts) "invalid syntax" (apply string-append texts))))
        (raise (condition (make-syntax-violation form #f) (make-message-condition message)))))))
