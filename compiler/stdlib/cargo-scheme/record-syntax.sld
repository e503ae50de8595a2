;;; R6RS's `define-record-type`.
;;;
;;; A record name is a macro that hands what is known of its type to another macro. That is how a
;;; subtype learns where its fields start, and so gets accessors as direct as those of a base type.

(define-library (cargo-scheme record-syntax)
  (export define-record-type record-type-descriptor record-constructor-descriptor
          fields mutable immutable parent protocol sealed opaque nongenerative parent-rtd
          define-record-name)
  (import (except (cargo-scheme primitives) define-record-type)
          (cargo-scheme lists)
          (cargo-scheme records))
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

    ;; `size` counts inherited fields too, and is #f if only the running program can tell.
    ;; `plain?` says that the size is known, and that the constructor just takes every field.
    (define-syntax define-record-name
      (syntax-rules ()
        ((_ name type descriptor size plain?)
         (define-syntax name
           (syntax-rules ()
             ((_ "record name" receiver . operands)
              (receiver type descriptor size plain? . operands)))))))

    (define-syntax select
      (syntax-rules ()
        ((_ type descriptor size plain? "type") type)
        ((_ type descriptor size plain? "descriptor") descriptor)))

    (define-syntax record-type-descriptor
      (syntax-rules ()
        ((_ name) (name "record name" select "type"))))

    (define-syntax record-constructor-descriptor
      (syntax-rules ()
        ((_ name) (name "record name" select "descriptor"))))

    ;; Checks the clauses and fills in their defaults, for `define-record-parts`.
    (define-syntax define-record-type
      (lambda (form)
        (define (refuse message part)
          (syntax-violation 'define-record-type message form part))

        (define (identifiers? parts)
          (or (null? parts) (and (identifier? (car parts)) (identifiers? (cdr parts)))))

        (define (derived-name context . parts)
          (define (text part)
            (if (string? part) part (symbol->string (syntax->datum part))))
          (datum->syntax context (string->symbol (apply string-append (map text parts)))))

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
            (_ (refuse "this is not a record clause" clause))))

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
                  #'(define-record-parts #f #f 0 #t part ...))
                 ((parent-name)
                  #'(parent-name "record name" define-record-parts part ...))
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

        ;; The constructor of a type whose parent, if it has one, is plain.
        (define (direct-constructor inherited count has-parent? has-protocol?)
          (with-syntax (((old ...) (temporaries inherited))
                        ((new ...) (temporaries count)))
            (with-syntax ((record #'(%record type old ... new ...)))
              (cond ((not has-protocol?) #'(lambda (old ... new ...) record))
                    (has-parent? #'(custom (lambda (old ...) (lambda (new ...) record))))
                    (else #'(custom (lambda (new ...) record)))))))

        (syntax-case form ()
          ((_ parent-type parent-descriptor parent-size parent-plain?
              (name make is?) uid sealed? opaque? custom-expression (field ...))
           (let* ((inherited (syntax->datum #'parent-size))
                  (count (length #'(field ...)))
                  (direct? (syntax->datum #'parent-plain?))
                  (has-parent? (syntax->datum #'parent-type))
                  (has-protocol? (syntax->datum #'custom-expression)))
             (with-syntax (((specifier ...) (map field-specifier #'(field ...)))
                           ((definition ...) (all-field-procedures #'(field ...) inherited))
                           (size (and inherited (+ inherited count)))
                           (plain? (and direct? (not has-protocol?)))
                           (constructor
                            (if direct?
                                (direct-constructor inherited count has-parent? has-protocol?)
                                #'(record-constructor descriptor))))
               #'(begin
                   (define-record-name name type descriptor size plain?)
                   (define type
                     (make-record-type-descriptor 'name parent-type 'uid sealed? opaque?
                                                  '#(specifier ...)))
                   (define (is? x) (%record? x type))
                   definition ...
                   (define custom custom-expression)
                   (define descriptor
                     (make-record-constructor-descriptor type parent-descriptor custom))
                   (define make constructor))))))))))
