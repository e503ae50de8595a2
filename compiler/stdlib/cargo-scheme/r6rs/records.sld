;;; R6RS's records, made and inspected at run time.

(define-library (cargo-scheme r6rs records)
  (export make-record-type-descriptor make-record-constructor-descriptor
          record-constructor record-predicate record-accessor record-mutator
          record? record-rtd record-type-uid record-type-generative? record-type-sealed?
          record-type-opaque? record-field-mutable?
          (rename descriptor? record-constructor-descriptor?) check-record-type inherited-size
          make-transparent! transparent?)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    ;; This library's own types are nongenerative, so that a macro can quote the types and the
    ;; constructor descriptors that it makes.
    (define-syntax define-nongenerative
      (syntax-rules ()
        ((_ type uid make is? (field get index) ...)
         (begin
           (define type (%intern-record-type (%make-record-type 'type #f '#(field ...) #f) 'uid))
           (define (make field ...) (%record type field ...))
           (define (is? x) (%record? x type))
           (define (get x) (%record-ref x type index 'get))
           ...))))

    ;;; Types

    ;; The printer looks for `opaque?` in the first field, and `equal?` for `transparent?` in the
    ;; last. `mutability` has a boolean for each of the type's own fields.
    (define-nongenerative traits #{traits cargo-scheme} make-traits traits?
      (opaque? traits-opaque? 0)
      (sealed? traits-sealed? 1)
      (mutability traits-mutability 2)
      (transparent? traits-transparent? 3))

    (define (check-record-type who x)
      (unless (record-type-descriptor? x) (wrong-type who "a record type" x)))

    ;; In place of traits, R7RS's types have only their mutability, and the built-in ones a boolean.
    (define (trait who type get)
      (check-record-type who type)
      (let ((found (%record-type-traits type)))
        (and (traits? found) (get found))))

    (define (uid-of who type)
      (check-record-type who type)
      (%record-type-uid type))

    (define (record-type-uid type) (uid-of 'record-type-uid type))
    (define (record-type-generative? type) (not (uid-of 'record-type-generative? type)))
    (define (record-type-sealed? type) (trait 'record-type-sealed? type traits-sealed?))
    (define (record-type-opaque? type) (trait 'record-type-opaque? type traits-opaque?))

    ;; Has `equal?` compare the fields of its records.
    (define (make-transparent! type)
      (%record-set! (%record-type-traits type) traits 3 'make-transparent! #t))

    (define (transparent? type) (trait 'transparent? type traits-transparent?))

    (define (inherited-size type)
      (let ((parent (record-type-parent type)))
        (if parent (%record-type-size parent) 0)))

    (define (own-size type)
      (- (%record-type-size type) (inherited-size type)))

    (define (field-specifier? x)
      (and (list? x) (= (length x) 2) (memq (car x) '(mutable immutable)) (symbol? (cadr x))))

    (define (new-type who name parent sealed? opaque? specifiers)
      (let* ((count (vector-length specifiers))
             (names (make-vector count))
             (mutability (make-vector count))
             (opaque? (or opaque? (and parent (record-type-opaque? parent)))))
        (do ((index 0 (+ index 1))) ((= index count))
          (let ((specifier (vector-ref specifiers index)))
            (unless (field-specifier? specifier)
              (wrong-type who "(mutable name) or (immutable name)" specifier))
            (vector-set! names index (cadr specifier))
            (vector-set! mutability index (eq? (car specifier) 'mutable))))
        (%make-record-type name parent names
                           (make-traits (and opaque? #t) (and sealed? #t) mutability #f))))

    ;; What two definitions of one uid must agree on.
    (define (shape type)
      (list (record-type-parent type)
            (record-type-sealed? type)
            (record-type-opaque? type)
            (record-type-field-names type)
            (traits-mutability (%record-type-traits type))))

    (define (intern-type who uid type)
      (let ((first (%intern-record-type type uid)))
        (if (equal? (shape type) (shape first))
            first
            (assertion-violation who "a different record type has this uid" uid))))

    (define (make-record-type-descriptor name parent uid sealed? opaque? specifiers)
      (define who 'make-record-type-descriptor)
      (check-symbol who name)
      (when (and parent (trait who parent traits-sealed?))
        (assertion-violation who "the parent type is sealed" parent))
      (when (and uid (not (symbol? uid))) (wrong-type who "a symbol or #f" uid))
      (unless (vector? specifiers) (wrong-type who "a vector" specifiers))
      (let ((type (new-type who name parent sealed? opaque? specifiers)))
        (if uid (intern-type who uid type) type)))

    ;;; Instances and their fields

    (define (record? x)
      (let ((type (%record-type-of x)))
        (and type (not (record-type-opaque? type)))))

    (define (record-rtd x)
      (if (record? x) (%record-type-of x) (wrong-type 'record-rtd "a record that is not opaque" x)))

    (define (record-predicate type)
      (check-record-type 'record-predicate type)
      (lambda (x) (%record? x type)))

    (define (check-field who type index)
      (check-record-type who type)
      (unless (and (exact-integer? index) (<= 0 index) (< index (own-size type)))
        (assertion-violation who "the record type has no field of this index" type index)))

    (define (field-name type index)
      (vector-ref (record-type-field-names type) index))

    (define (record-field-mutable? type index)
      (check-field 'record-field-mutable? type index)
      (let* ((found (%record-type-traits type))
             (mutability (if (traits? found) (traits-mutability found) found)))
        (and (vector? mutability) (vector-ref mutability index))))

    (define (record-accessor type index)
      (check-field 'record-accessor type index)
      (let ((position (+ (inherited-size type) index)) (who (field-name type index)))
        (lambda (record) (%record-ref record type position who))))

    (define (record-mutator type index)
      (check-field 'record-mutator type index)
      (let ((position (+ (inherited-size type) index)) (who (field-name type index)))
        (unless (record-field-mutable? type index)
          (assertion-violation 'record-mutator "the field is immutable" type who))
        (lambda (record value) (%record-set! record type position who value))))

    ;;; Constructors

    ;; `parent` is #f only if the type has no parent; `protocol` is #f for the default one.
    (define-nongenerative constructor-descriptor #{constructor-descriptor cargo-scheme}
      make-descriptor descriptor?
      (type descriptor-type 0)
      (parent descriptor-parent 1)
      (protocol descriptor-protocol 2))

    (define (make-record-constructor-descriptor type parent protocol)
      (define who 'make-record-constructor-descriptor)
      (check-record-type who type)
      (when protocol (check-procedure who protocol))
      (let ((parent-type (record-type-parent type)))
        (unless (or (not parent)
                    (and (descriptor? parent) (eq? (descriptor-type parent) parent-type)))
          (wrong-type who "a constructor descriptor of the parent type" parent))
        (when (and parent (descriptor-protocol parent) (not protocol))
          (assertion-violation who "the parent has a protocol, so this type needs one" type))
        (make-descriptor type
                         (or parent
                             (and parent-type
                                  (make-record-constructor-descriptor parent-type #f #f)))
                         protocol)))

    (define (check-fields type count fields)
      (unless (= (length fields) count)
        (assertion-violation (record-type-name type)
                             (string-append "wrong number of fields: expected "
                                            (number->string count)
                                            ", but got")
                             fields)))

    ;; The constructor that `descriptor` describes, but for a record of `final-type`, whose fields
    ;; after those that it fills are `later`.
    (define (constructor descriptor final-type later)
      (let ((type (descriptor-type descriptor))
            (parent (descriptor-parent descriptor))
            (protocol (descriptor-protocol descriptor)))
        (define (finish parent-arguments own)
          (check-fields type (own-size type) own)
          (if parent
              (apply (constructor parent final-type (append own later)) parent-arguments)
              (apply %record final-type (append own later))))
        (cond ((not protocol)
               (lambda fields
                 (check-fields type (%record-type-size type) fields)
                 (let split ((count (inherited-size type)) (inherited '()) (own fields))
                   (if (= count 0)
                       (finish (reverse inherited) own)
                       (split (- count 1) (cons (car own) inherited) (cdr own))))))
              (parent (protocol (lambda arguments (lambda own (finish arguments own)))))
              (else (protocol (lambda own (finish '() own)))))))

    (define (record-constructor descriptor)
      (unless (descriptor? descriptor)
        (wrong-type 'record-constructor "a constructor descriptor" descriptor))
      (constructor descriptor (descriptor-type descriptor) '()))))
