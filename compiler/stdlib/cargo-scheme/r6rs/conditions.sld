;;; R6RS's conditions. The runtime makes the types that it raises itself; here they get their names.

(define-library (cargo-scheme r6rs conditions)
  (export condition-predicate condition-accessor define-condition-type define-standard-condition
          &condition
          &message make-message-condition message-condition? condition-message
          &irritants make-irritants-condition irritants-condition? condition-irritants
          &who make-who-condition who-condition? condition-who
          &warning make-warning warning?
          &serious make-serious-condition serious-condition?
          &error make-error error?
          &violation make-violation violation?
          &assertion make-assertion-violation assertion-violation?
          &non-continuable make-non-continuable-violation non-continuable-violation?
          &implementation-restriction make-implementation-restriction-violation
          implementation-restriction-violation?
          &lexical make-lexical-violation lexical-violation?
          &syntax make-syntax-violation syntax-violation?
          syntax-violation-form syntax-violation-subform
          &undefined make-undefined-violation undefined-violation?)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme r6rs records)
          (cargo-scheme r6rs record-syntax))
  (begin
    (define root-type (%condition-type '&condition))

    (define-record-name &condition
      root-type (make-record-constructor-descriptor root-type #f #f) 0 ())

    (define (check-condition-type who type)
      (check-record-type who type)
      (let loop ((ancestor type))
        (cond ((not ancestor) (wrong-type who "a condition type" type))
              ((not (eq? ancestor root-type)) (loop (record-type-parent ancestor))))))

    ;; The first component of `x` that has the type, or #f.
    (define (find-component type x)
      (let loop ((parts (if (condition? x) (simple-conditions x) '())))
        (cond ((null? parts) #f)
              ((%record? (car parts) type) (car parts))
              (else (loop (cdr parts))))))

    (define (has-component? type x)
      (and (find-component type x) #t))

    (define (component who type x)
      (or (find-component type x)
          (let ((name (symbol->string (record-type-name type))))
            (wrong-type who (string-append "a condition of type " name) x))))

    (define (condition-predicate type)
      (check-condition-type 'condition-predicate type)
      (lambda (x) (has-component? type x)))

    (define (condition-accessor type get)
      (check-condition-type 'condition-accessor type)
      (check-procedure 'condition-accessor get)
      (lambda (x) (get (component #f type x))))

    (define-syntax define-condition-type
      (lambda (form)
        (syntax-case form ()
          ((_ name supertype make is? (field accessor) ...)
           (with-syntax (((get ...) (generate-temporaries #'(field ...))))
             #'(begin
                 (define-record-type (name make simple?)
                   (parent supertype)
                   (fields (immutable field get) ...))
                 (define is? (condition-predicate (record-type-descriptor name)))
                 (define (accessor x) (get (component 'accessor (record-type-descriptor name) x)))
                 ...))))))

    ;; Names a type of the runtime. The constructor's parameters are all its fields, in order.
    (define-syntax define-standard-condition
      (lambda (form)
        (syntax-case form ()
          ((_ name (make field ...) is? (accessor index) ...)
           (with-syntax ((size (length #'(field ...))))
             #'(begin
                 (define type (%condition-type 'name))
                 (define-record-name name
                   type (make-record-constructor-descriptor type #f #f) size ())
                 (define (make field ...) (%record type field ...))
                 (define (is? x) (has-component? type x))
                 (define (accessor x)
                   (%record-ref (component 'accessor type x) type index 'accessor))
                 ...))))))

    (define-standard-condition &message (make-message-condition message) message-condition?
      (condition-message 0))
    (define-standard-condition &irritants (make-irritants-condition irritants) irritants-condition?
      (condition-irritants 0))
    (define-standard-condition &who (make-who-condition who) who-condition?
      (condition-who 0))
    (define-standard-condition &warning (make-warning) warning?)
    (define-standard-condition &serious (make-serious-condition) serious-condition?)
    (define-standard-condition &error (make-error) error?)
    (define-standard-condition &violation (make-violation) violation?)
    (define-standard-condition &assertion (make-assertion-violation) assertion-violation?)
    (define-standard-condition &non-continuable (make-non-continuable-violation)
      non-continuable-violation?)
    (define-standard-condition &implementation-restriction
      (make-implementation-restriction-violation) implementation-restriction-violation?)
    (define-standard-condition &lexical (make-lexical-violation) lexical-violation?)
    (define-standard-condition &syntax (make-syntax-violation form subform) syntax-violation?
      (syntax-violation-form 0)
      (syntax-violation-subform 1))
    (define-standard-condition &undefined (make-undefined-violation) undefined-violation?)))
