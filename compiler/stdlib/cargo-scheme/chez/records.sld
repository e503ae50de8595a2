;;; Chez Scheme's older ways to define records.

(define-library (cargo-scheme chez records)
  (export define-record define-structure type-descriptor make-record-type
          record-constructor-descriptor? (rename record-of? record?)
          (rename constructor-of record-constructor))
  (import (except (cargo-scheme primitives) define-record-type)
          (cargo-scheme checks)
          (cargo-scheme r6rs record-syntax)
          (cargo-scheme r6rs records)
          (only (rnrs base) map)
          (cargo-scheme derived-names))
  (begin
    (define-syntax type-descriptor
      (syntax-rules ()
        ((_ name) (record-type-descriptor name))))

    ;; (define-record name [parent] (field ...) [((field init) ...) [(option ...)]])
    ;; The constructor takes the fields that have no `init`, the parent's first.
    (define-syntax define-record
      (lambda (form)
        (define (option options key default)
          (syntax-case options ()
            (() default)
            (((name value) . rest)
             (if (eq? (syntax->datum #'name) key) #'value (option #'rest key default)))))

        ;; A field may name a class and a type before its name; the type is not checked.
        (define (field-name field)
          (syntax-case field ()
            ((_ ... name) #'name)
            (name #'name)))

        (define (field-clause name prefix field)
          (let* ((own (field-name field)) (accessor (derived-name name prefix own)))
            (if (and (pair? (syntax->datum field)) (eq? (car (syntax->datum field)) 'immutable))
                #`(immutable #,own #,accessor)
                #`(mutable #,own #,accessor #,(derived-name name "set-" prefix own "!")))))

        (define (definition name base given computed inits options)
          (let ((prefix (syntax->datum
                         (option options 'prefix
                                 (string-append (symbol->string (syntax->datum name)) "-")))))
            (with-syntax ((make (option options 'constructor (derived-name name "make-" name)))
                          (is? (option options 'predicate (derived-name name name "?")))
                          ((clause ...) (map (lambda (field) (field-clause name prefix field))
                                             (append given computed)))
                          ((argument ...) (map field-name given))
                          ((variable ...) (map field-name computed))
                          ((init ...) inits))
              (with-syntax ((fields-of #'(lambda (new argument ...)
                                           (let* ((variable init) ...)
                                             (new argument ... variable ...)))))
                #`(define-record-type (#,name make is?)
                    (fields clause ...)
                    #,@(if base
                           #`((parent #,base)
                              (protocol (after-parent 'make #,(length given) fields-of)))
                           #`((protocol (lambda (new)
                                          (let ((make (lambda (argument ...)
                                                        (fields-of new argument ...))))
                                            make))))))))))

        (define (parse name base rest)
          (syntax-case rest ()
            (((given ...)) (definition name base #'(given ...) '() '() '()))
            ((given computed) (parse name base #'(given computed ())))
            (((given ...) ((computed init) ...) options)
             (definition name base #'(given ...) #'(computed ...) #'(init ...) #'options))
            (_ (syntax-violation #f "invalid syntax" form))))

        (syntax-case form ()
          ((_ name base . rest)
           (and (identifier? #'name) (identifier? #'base))
           (parse #'name #'base #'rest))
          ((_ name . rest) (identifier? #'name) (parse #'name #f #'rest)))))

    ;; The protocol of a type whose own arguments are the last `count`.
    (define (after-parent who count fields-of)
      (lambda (make-parent)
        (lambda arguments
          (let split ((inherited '()) (own arguments) (left (- (length arguments) count)))
            (cond ((< left 0) (assertion-violation who "too few arguments" arguments))
                  ((> left 0) (split (cons (car own) inherited) (cdr own) (- left 1)))
                  (else (apply fields-of (apply make-parent (reverse inherited)) own)))))))

    ;; A structure is a vector, with its name first.
    (define-syntax define-structure
      (lambda (form)
        (syntax-case form ()
          ((keyword (name field ...)) #'(keyword (name field ...) ()))
          ((_ (name given ...) ((computed init) ...))
           (let ((fields #'(given ... computed ...)))
             (with-syntax ((make (derived-name #'name "make-" #'name))
                           (is? (derived-name #'name #'name "?"))
                           (size (+ (length fields) 1))
                           (((index get set) ...)
                            (let loop ((fields fields) (index 1))
                              (if (null? fields)
                                  '()
                                  (cons (list index
                                              (derived-name #'name #'name "-" (car fields))
                                              (derived-name #'name "set-" #'name "-" (car fields)
                                                            "!"))
                                        (loop (cdr fields) (+ index 1)))))))
               #'(begin
                   (define (make given ...)
                     (let* ((computed init) ...) (vector 'name given ... computed ...)))
                   (define (is? x)
                     (and (vector? x) (= (vector-length x) size) (eq? (vector-ref x 0) 'name)))
                   (define (get structure) (vector-ref structure index))
                   ...
                   (define (set structure value) (vector-set! structure index value))
                   ...)))))))

    (define record-of?
      (case-lambda
        ((x) (record? x))
        ((x type) (check-record-type 'record? type) (%record? x type))))

    ;; A type stands for its default constructor descriptor.
    (define (constructor-of x)
      (record-constructor
       (if (record-type-descriptor? x) (make-record-constructor-descriptor x #f #f) x)))

    ;; A gensym for a name makes the type nongenerative.
    (define make-record-type
      (case-lambda
        ((name specifiers) (make-record-type #f name specifiers))
        ((base name specifiers)
         (define (field specifier)
           (if (and (pair? specifier) (list? specifier))
               (list (if (eq? (car specifier) 'immutable) 'immutable 'mutable)
                     (car (reverse specifier)))
               (list 'mutable specifier)))
         (check-list 'make-record-type specifiers)
         (unless (or (string? name) (gensym? name))
           (wrong-type 'make-record-type "a string or a gensym" name))
         (make-record-type-descriptor
          (string->symbol (if (gensym? name) (symbol->string name) name))
          base (and (gensym? name) name) #f #f (list->vector (map field specifiers))))))))
