;;; MzScheme's names and forms for writing macros.
;;;
;;; A template with pattern variables in it gives a list of syntax objects, and not one object.
;;; These procedures take either.

(define-library (cargo-scheme mzscheme syntax)
  (export define-for-syntax datum->syntax-object syntax? syntax-e syntax->list raise-syntax-error
          syntax/loc quasisyntax/loc quote-syntax)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme lists)
          (only (cargo-scheme sequences) vector-map))
  (begin
    (define-syntax define-for-syntax
      (syntax-rules ()
        ((_ . definition) (begin-for-syntax (define . definition)))))

    (define-syntax quote-syntax
      (syntax-rules ()
        ((_ datum) #'((... ...) datum))))

    ;; What a macro gives has the position of its use already.
    (define-syntax syntax/loc
      (syntax-rules ()
        ((_ place template) (begin place #'template))))

    (define-syntax quasisyntax/loc
      (syntax-rules ()
        ((_ place template) (begin place #`template))))

    ;; The first syntax object in `x`, or #f.
    (define (first-syntax x)
      (cond ((%syntax? x) x)
            ((pair? x) (or (first-syntax (car x)) (first-syntax (cdr x))))
            ((vector? x) (first-syntax (vector->list x)))
            (else #f)))

    (define (syntax? x)
      (and (first-syntax x) #t))

    (define (syntax-e form)
      (unless (or (syntax? form) (null? form)) (wrong-type 'syntax-e "a syntax object" form))
      (syntax-case form ()
        ((item ...) #'(item ...))
        ((first more ... . tail) #'(first more ... . tail))
        (#(item ...) (list->vector #'(item ...)))
        (_ (syntax->datum form))))

    (define (syntax->list form)
      (syntax-case form ()
        ((item ...) #'(item ...))
        (_ #f)))

    ;; A form has the context of its keyword, since a macro may have built the list around that.
    (define (context-of form)
      (syntax-case form ()
        ((keyword . _) (identifier? #'keyword) #'keyword)
        (_ (let ((part (first-syntax form)))
             (if part (%context-of part) (car (generate-temporaries '(context))))))))

    ;; The syntax objects in `datum` keep their own contexts. A position and properties are ignored.
    (define (datum->syntax-object form datum . ignored)
      (let ((context (context-of form)))
        (let convert ((x datum))
          (cond ((%syntax? x) x)
                ((not (first-syntax x)) (if (null? x) x (datum->syntax context x)))
                ((pair? x) (cons (convert (car x)) (convert (cdr x))))
                (else (vector-map convert x))))))

    (define raise-syntax-error
      (case-lambda
        ((who message) (syntax-violation who message #f))
        ((who message form) (syntax-violation who message form))
        ((who message form subform) (syntax-violation who message form subform))))))
