;;; Structure types, made and inspected at run time. They are R6RS's record types, so either may be
;;; the parent of the other.
;;;
;;; No record can be called. So a structure that acts as a procedure is a procedure, which a table
;;; leads from to its record.

(define-library (cargo-scheme mzscheme struct-types)
  (export make-struct-type make-struct-field-accessor make-struct-field-mutator new-struct-type
          make-struct-type-property (rename property? struct-type-property?)
          struct? struct-info struct->vector make-inspector inspector? current-inspector superior?)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme hashtables)
          (cargo-scheme lists)
          (cargo-scheme optionals)
          (only (cargo-scheme control) call-with-values make-parameter)
          (only (cargo-scheme r6rs records)
                inherited-size make-record-type-descriptor make-transparent! transparent?))
  (begin
    ;;; Inspectors

    (define-record-type inspector (new-inspector above) inspector? (above inspector-above))

    (define (check-inspector who x)
      (if (inspector? x) x (wrong-type who "an inspector" x)))

    (define current-inspector
      (make-parameter (new-inspector #f) (lambda (x) (check-inspector 'current-inspector x))))

    (define/optional (make-inspector (above (current-inspector)))
      (new-inspector (check-inspector 'make-inspector above)))

    (define (superior? inspector other)
      (let ((above (inspector-above other)))
        (and above (or (eq? above inspector) (superior? inspector above)))))

    ;;; Types

    ;; What a type has that a record type has not. `automatic` is a list of values for its last
    ;; fields.
    (define-record-type extras
      (make-extras inspector automatic properties action guard)
      extras?
      (inspector extras-inspector)
      (automatic extras-automatic)
      (properties extras-properties set-extras-properties!)
      (action extras-action)
      (guard extras-guard))

    (define all-extras (make-ephemeron-eq-hashtable))

    ;; A record type has none, and no inspector controls it.
    (define no-extras (make-extras (new-inspector #f) '() '() #f #f))

    (define (extras-of type) (hashtable-ref all-extras type no-extras))

    ;; The first true result of `search` for `type` or an ancestor.
    (define (inherited search type)
      (and type (or (search type) (inherited search (record-type-parent type)))))

    (define (own-size type) (- (%record-type-size type) (inherited-size type)))

    (define (new-type name parent fields extras)
      (let* ((specifiers (map (lambda (field) (list 'mutable field)) fields))
             (type (make-record-type-descriptor name parent #f #f #f (list->vector specifiers))))
        (when (extras-inspector extras) (check-inspector name (extras-inspector extras)))
        (hashtable-set! all-extras type extras)
        (when (and (visible type) (or (not parent) (transparent? parent))) (make-transparent! type))
        type))

    ;; For `define-struct`.
    (define (new-struct-type name parent fields inspector)
      (new-type name parent fields (make-extras inspector '() '() #f #f)))

    (define/optional (make-struct-type name parent count automatic-count (automatic #f)
                                       (properties '()) (inspector (current-inspector)) (action #f)
                                       (immutables '()) (guard #f))
      (check-count 'make-struct-type count)
      (check-count 'make-struct-type automatic-count)
      (unless (or (not action) (procedure? action) (and (fixnum? action) (< -1 action count)))
        (wrong-type 'make-struct-type "a procedure, the index of a field, or #f" action))
      (let* ((extras (make-extras inspector (make-list automatic-count automatic) '() action guard))
             (type (new-type name parent (make-list (+ count automatic-count) 'field) extras))
             (ref (accessor type))
             (set (mutator type immutables))
             (info (list name count automatic-count ref set immutables parent #f)))
        (set-extras-properties! extras (map (lambda (entry) (guarded entry info)) properties))
        (values type
                (constructor type)
                (lambda (x) (%record? (record-of x) type))
                ref
                set)))

    ;;; Instances

    (define records (make-ephemeron-eq-hashtable))

    (define (record-of x) (if (procedure? x) (hashtable-ref records x x) x))

    (define (position who type index)
      (if (and (fixnum? index) (< -1 index (own-size type)))
          (+ (inherited-size type) index)
          (wrong-type who "the index of a field" index)))

    (define (accessor type)
      (let ((who (record-type-name type)))
        (lambda (x index) (%record-ref (record-of x) type (position who type index) who))))

    (define (mutator type immutables)
      (let ((who (record-type-name type)))
        (lambda (x index value)
          (when (memv index immutables) (assertion-violation who "this field is immutable" index))
          (%record-set! (record-of x) type (position who type index) who value))))

    (define (make-struct-field-accessor ref index . name)
      (check-procedure 'make-struct-field-accessor ref)
      (lambda (x) (ref x index)))

    (define (make-struct-field-mutator set index . name)
      (check-procedure 'make-struct-field-mutator set)
      (lambda (x value) (set x index value)))

    (define (argument-count type)
      (if type
          (+ (argument-count (record-type-parent type))
             (- (own-size type) (length (extras-automatic (extras-of type)))))
          0))

    ;; The fields that `arguments` give. The guard of a type runs before that of its parent.
    (define (fields-for type arguments name)
      (if type
          (let* ((extras (extras-of type))
                 (guard (extras-guard extras))
                 (arguments (if guard
                                (call-with-values
                                 (lambda () (apply guard (append arguments (list name))))
                                 list)
                                arguments))
                 (parent (record-type-parent type))
                 (own (list-tail arguments (argument-count parent)))
                 (others (reverse (list-tail (reverse arguments) (length own)))))
            (append (fields-for parent others name) own (extras-automatic extras)))
          '()))

    (define (constructor type)
      (let ((name (record-type-name type))
            (count (argument-count type))
            (actor (inherited (lambda (type) (and (extras-action (extras-of type)) type)) type)))
        (lambda arguments
          (unless (= (length arguments) count)
            (assertion-violation name "wrong number of arguments to the constructor" arguments))
          (let ((record (apply %record type (fields-for type arguments name))))
            (if actor (as-procedure record actor) record)))))

    ;; `actor` is the type that says what a call does.
    (define (as-procedure record actor)
      (let ((action (extras-action (extras-of actor))))
        (define (structure . arguments)
          (if (procedure? action)
              (apply action structure arguments)
              (apply ((accessor actor) record action) arguments)))
        (hashtable-set! records structure record)
        structure))

    ;;; Properties

    (define-record-type struct-type-property (make-property guard) property? (guard property-guard))

    (define (guarded entry info)
      (unless (and (pair? entry) (property? (car entry)))
        (wrong-type 'make-struct-type "a pair of a property and a value" entry))
      (let ((guard (property-guard (car entry))))
        (if guard (cons (car entry) (guard (cdr entry) info)) entry)))

    (define/optional (make-struct-type-property name (guard #f))
      (let ((property (make-property guard)))
        (define (entry-of x)
          (inherited (lambda (type) (assq property (extras-properties (extras-of type))))
                     (if (record-type-descriptor? x) x (%record-type-of (record-of x)))))
        (values property
                (lambda (x) (and (entry-of x) #t))
                (lambda (x)
                  (cdr (or (entry-of x) (wrong-type name "a structure that has it" x)))))))

    ;;; Looking inside

    (define (visible type)
      (let ((inspector (extras-inspector (extras-of type))))
        (and (or (not inspector) (superior? (current-inspector) inspector)) type)))

    (define (struct-info x)
      (let* ((type (%record-type-of (record-of x))) (seen (inherited visible type)))
        (values seen (not (and seen (eq? seen type))))))

    (define (struct? x) (and (inherited visible (%record-type-of (record-of x))) #t))

    ;; One `opaque` stands for each run of fields that cannot be seen.
    (define/optional (struct->vector x (opaque '...))
      (let ((type (%record-type-of (record-of x))))
        (let gather ((part type) (fields (if type '() (list opaque))) (is-hiding #f))
          (cond ((not part)
                 (let ((name (if type (symbol->string (record-type-name type)) "value")))
                   (list->vector (cons (string->symbol (string-append "struct:" name)) fields))))
                ((visible part)
                 (do ((index (own-size part) (- index 1))
                      (fields fields (cons ((accessor part) x (- index 1)) fields)))
                     ((= index 0) (gather (record-type-parent part) fields #f))))
                (else
                 (gather (record-type-parent part) (if is-hiding fields (cons opaque fields))
                         #t))))))))
