;;; R6RS's form of `define-record-type`, which the built-in keyword hands to the macro here.
;;;
;;; A record name is a macro that hands what is known of its type to another macro. That is how a
;;; subtype learns where its fields start, and so gets accessors as direct as those of a base type.

(define-library (cargo-scheme r6rs record-syntax)
  (export define-record-type record-type-descriptor record-constructor-descriptor
          fields mutable immutable parent protocol sealed opaque nongenerative parent-rtd
          r6rs:define-record-type define-record-name record-name-transformer with-record-name)
  (import (cargo-scheme primitives)
          (cargo-scheme lists)
          (cargo-scheme r6rs records)
          (cargo-scheme derived-names))
  (begin
    (define-syntax define-clause-keywords
      (syntax-rules ()
        ((_ keyword ...)
         (begin
           (define-syntax keyword
             (lambda (form)
               (syntax-violation 'keyword "this belongs inside define-record-type" form)))
           ...))))

    (define-clause-keywords
      fields mutable immutable parent protocol sealed opaque nongenerative parent-rtd)

    ;; `size` counts inherited fields too. `protocols` has (variable count has-parent?) for the type
    ;; and then each ancestor, as far as they have protocols; `count` is that of its own fields.
    ;; Both are #f if only the running program can tell.
    (define-syntax define-record-name
      (syntax-rules ()
        ((_ name type descriptor size protocols)
         (define-syntax name (record-name-transformer #'(type descriptor size protocols))))))

    (define (record-name-transformer facts)
      (lambda (form)
        (syntax-case form (not-a-record-name)
          ((_ (not-a-record-name _) receiver . operands) #`(receiver #,@facts . operands))
          (_ (syntax-violation #f "a record name is not an expression" form)))))

    ;; If `name` is a variable, this is a call, whose first operand makes the complaint.
    (define-syntax with-record-name
      (syntax-rules ()
        ((_ name receiver . operands) (name (not-a-record-name name) receiver . operands))))

    (define-syntax not-a-record-name
      (lambda (form)
        (syntax-case form ()
          ((_ name)
           (syntax-violation 'define-record-type "this is not the name of an R6RS record type"
                             #'name)))))

    (define-syntax select
      (syntax-rules ()
        ((_ type descriptor size protocols "type") type)
        ((_ type descriptor size protocols "descriptor") descriptor)))

    (define-syntax record-type-descriptor
      (syntax-rules ()
        ((_ name) (with-record-name name select "type"))))

    (define-syntax record-constructor-descriptor
      (syntax-rules ()
        ((_ name) (with-record-name name select "descriptor"))))

    ;; Checks the clauses and fills in their defaults, for `define-record-parts`.
    (define-syntax r6rs:define-record-type
      (lambda (form)
        (define (refuse message part)
          (syntax-violation 'define-record-type message form part))

        (define (identifiers? parts)
          (or (null? parts) (and (identifier? (car parts)) (identifiers? (cdr parts)))))

        ;; Gives (name constructor predicate).
        (define (parse-names names)
          (syntax-case names ()
            (name
             (identifier? #'name)
             (list #'name (derived-name #'name "make-" #'name) (derived-name #'name #'name "?")))
            ((name make is?)
             (identifiers? (list #'name #'make #'is?))
             (list #'name #'make #'is?))
            (_ (refuse "expected a name, or (name constructor predicate)" names))))

        ;; Gives (field accessor) or (field accessor mutator).
        (define (parse-field name specifier)
          (define (accessor field) (derived-name name name "-" field))
          (syntax-case specifier (mutable immutable)
            (field
             (identifier? #'field)
             (list #'field (accessor #'field)))
            ((immutable field)
             (identifier? #'field)
             (list #'field (accessor #'field)))
            ((mutable field)
             (identifier? #'field)
             (list #'field (accessor #'field) (derived-name name name "-" #'field "-set!")))
            ((immutable field get)
             (identifiers? (list #'field #'get))
             (list #'field #'get))
            ((mutable field get set)
             (identifiers? (list #'field #'get #'set))
             (list #'field #'get #'set))
            (_ (refuse "this is not a field specifier" specifier))))

        ;; Gives (key . contents).
        (define (parse-clause name clause)
          (syntax-case clause (fields parent parent-rtd protocol sealed opaque nongenerative)
            ((fields specifier ...)
             (cons 'fields (map (lambda (each) (parse-field name each)) #'(specifier ...))))
            ((parent parent-name)
             (identifier? #'parent-name)
             (list 'parent #'parent-name))
            ((parent-rtd type descriptor) (list 'parent #'type #'descriptor))
            ((protocol expression) (cons 'protocol #'expression))
            ((sealed flag) (boolean? (syntax->datum #'flag)) (cons 'sealed #'flag))
            ((opaque flag) (boolean? (syntax->datum #'flag)) (cons 'opaque #'flag))
            ((nongenerative) (cons 'uid (datum->syntax name (gensym))))
            ((nongenerative uid) (identifier? #'uid) (cons 'uid #'uid))
            (_ (refuse "expected a record clause, or a constructor and a predicate" clause))))

        (define (parse-clauses name clauses)
          (let loop ((clauses clauses) (parsed '()))
            (if (null? clauses)
                parsed
                (let ((entry (parse-clause name (car clauses))))
                  (when (assq (car entry) parsed)
                    (refuse "an earlier clause has settled this" (car clauses)))
                  (loop (cdr clauses) (cons entry parsed))))))

        (syntax-case form ()
          ((_ name-specifier clause ...)
           (let* ((names (parse-names #'name-specifier))
                  (parsed (parse-clauses (car names) #'(clause ...))))
             (define (option key default)
               (let ((entry (assq key parsed)))
                 (if entry (cdr entry) default)))
             (with-syntax (((part ...)
                            (list names (option 'uid #f) (option 'sealed #f) (option 'opaque #f)
                                  (option 'protocol #f) (option 'fields '()))))
               (syntax-case (option 'parent '()) ()
                 (()
                  #'(define-record-parts #f #f 0 () part ...))
                 ((parent-name)
                  #'(with-record-name parent-name define-record-parts part ...))
                 ((type descriptor)
                  #'(define-record-parts type descriptor #f #f part ...)))))))))

    ;; The first four operands describe the parent, as its record name does.
    (define-syntax define-record-parts
      (lambda (form)
        (define (temporaries count)
          (generate-temporaries (make-list count #f)))

        (define (field-specifier field)
          (syntax-case field ()
            ((name get) #'(immutable name))
            ((name get set) #'(mutable name))))

        (define (field-procedures field position)
          (with-syntax ((position position))
            (syntax-case field ()
              ((name get)
               #'(define (get record) (%record-ref record type position 'get)))
              ((name get set)
               #'(begin
                   (define (get record) (%record-ref record type position 'get))
                   (define (set record value) (%record-set! record type position 'set value)))))))

        ;; `inherited` is the number of the parent's fields, if that is known.
        (define (all-field-procedures own inherited)
          (let loop ((own own) (index 0))
            (if (null? own)
                (if inherited '() (list #'(define offset (inherited-size type))))
                (cons (field-procedures (car own)
                                        (if inherited (+ inherited index) #`(+ offset #,index)))
                      (loop (cdr own) (+ index 1))))))

        ;; What `record-constructor` would make, with no list of fields. It fills the first `size`
        ;; fields, and the others have the values of the variables `later`.
        (define (direct-constructor protocols size later)
          (define (filling parameters)
            #`(%record type #,@parameters #,@later))
          (syntax-case protocols ()
            (()
             (let ((all (temporaries size)))
               #`(lambda #,all #,(filling all))))
            (((custom count has-parent?) . ancestors)
             (let* ((own (temporaries (syntax->datum #'count)))
                    (inherited (- size (length own))))
               (cond ((not (syntax->datum #'has-parent?))
                      #`(custom (lambda #,own #,(filling own))))
                     ((null? (syntax->datum #'ancestors))
                      (let ((old (temporaries inherited)))
                        #`(custom (lambda #,old (lambda #,own #,(filling (append old own)))))))
                     (else
                      (with-syntax ((make-parent
                                     (direct-constructor #'ancestors inherited (append own later))))
                        #`(custom
                           (lambda arguments (lambda #,own (apply make-parent arguments)))))))))))

        (syntax-case form ()
          ((_ parent-type parent-descriptor parent-size parent-protocols
              (name make is?) uid sealed? opaque? custom-expression (field ...))
           (let* ((inherited (syntax->datum #'parent-size))
                  (count (length #'(field ...)))
                  (total (and inherited (+ inherited count)))
                  (has-parent? (and (syntax->datum #'parent-type) #t))
                  (has-protocol? (syntax->datum #'custom-expression))
                  (chain (if (and inherited has-protocol?)
                             #`((custom #,count #,has-parent?) . parent-protocols)
                             #'parent-protocols)))
             (when (and (pair? (syntax->datum #'parent-protocols)) (not has-protocol?))
               (syntax-violation 'define-record-type
                                 "the parent has a protocol, so this type needs one" #'name))
             (with-syntax (((specifier ...) (map field-specifier #'(field ...)))
                           ((definition ...) (all-field-procedures #'(field ...) inherited))
                           (size total)
                           (protocols chain)
                           (constructor (if total
                                            (direct-constructor chain total '())
                                            #'(record-constructor descriptor))))
               #'(begin
                   (define-record-name name type descriptor size protocols)
                   (define type
                     (make-record-type-descriptor 'name parent-type 'uid sealed? opaque?
                                                  '#(specifier ...)))
                   (define (is? x) (%record? x type))
                   definition ...
                   (define custom custom-expression)
                   (define descriptor
                     (make-record-constructor-descriptor type parent-descriptor custom))
                   (define make constructor))))))))))
