;; Macros that keep records, and make record types, as they expand.
(library (shapes)
  (export define-shape shape-size shape-maker make-note note? note-text)
  (import (chezscheme))

  (define-record-type note (nongenerative) (fields text))

  (meta define-record-type shape
    (nongenerative)
    (fields (immutable maker shape-maker-of) fields (mutable self)))

  (meta define (the-same shape shapes)
    (assert (eq? shape (car shapes)))
    shape)

  (define-syntax define-shape
    (lambda (form)
      (syntax-case form ()
        ((_ name make is? field ...)
         (let* ((specifiers (map (lambda (field) (list 'immutable field)) (datum (field ...))))
                (type (make-record-type-descriptor (datum name) #f (gensym) #f #f
                                                   (list->vector specifiers)))
                (description (make-shape #'make #'(field ...) #f)))
           (shape-self-set! description description)
           #`(begin
               (define make
                 (record-constructor '#,(make-record-constructor-descriptor type #f #f)))
               (define is? (record-predicate '#,type))
               (define-syntax name
                 (make-compile-time-value (the-same '#,description '#,(list description))))))))))

  (define-syntax shape-size
    (lambda (form)
      (syntax-case form ()
        ((_ name) (lambda (lookup) (length (shape-fields (shape-self (lookup #'name)))))))))

  (define-syntax shape-maker
    (lambda (form)
      (syntax-case form ()
        ((_ name) (lambda (lookup) (shape-maker-of (lookup #'name))))))))
