;;; `define-struct`. The name of a structure is a record name to R6RS's forms, and to
;;; `syntax-local-value` it is the list that MzScheme's macros expect:
;;;
;;;     (type constructor predicate (accessor ...) (mutator ...) parent)
;;;
;;; The fields there come last first, and those of the parent are among them.

(define-library (cargo-scheme mzscheme structs)
  (export define-struct let-struct (rename record-type-descriptor? struct-type?))
  (import (cargo-scheme primitives)
          (cargo-scheme derived-names)
          (cargo-scheme lists)
          (cargo-scheme mzscheme struct-types)
          (only (cargo-scheme mzscheme transformers)
                has-transformer? syntax-local-value with-static-value)
          (only (cargo-scheme r6rs record-syntax) record-name-transformer with-record-name)
          (only (cargo-scheme r6rs records) make-record-constructor-descriptor)
          (only (rnrs lists) for-all))
  (begin
    (define-syntax let-struct
      (syntax-rules ()
        ((_ name fields first rest ...)
         (let () (define-struct name fields) (let () first rest ...)))))

    (define-syntax define-struct
      (lambda (form)
        (syntax-case form ()
          ((keyword name fields) #'(keyword name fields (current-inspector)))
          ((_ (name parent) (field ...) inspector)
           (for-all identifier? #'(name parent field ...))
           ;; A macro may have made that list with no record name, and then only the run knows the
           ;; rest.
           (let* ((info (syntax-local-value #'parent (lambda () #f)))
                  (is-struct (and (list? info) (= (length info) 6)))
                  (operands #`(name (field ...) inspector #,(if is-struct #'parent #f)
                                    #,(if is-struct (cadddr info) '(#f))
                                    #,(if is-struct (car (cddddr info)) '(#f)))))
             (if (and is-struct (not (has-transformer? #'parent)))
                 #`(define-struct-parts #,(car info) #f #f #f . #,operands)
                 #`(with-record-name parent define-struct-parts . #,operands))))
          ((_ name (field ...) inspector)
           (for-all identifier? #'(name field ...))
           #'(define-struct-parts #f #f 0 () name (field ...) inspector #t () ())))))

    ;; The first four operands describe the parent, as its record name does.
    (define-syntax define-struct-parts
      (lambda (form)
        ;; Code for a list of identifiers, in which #t and #f stand for themselves.
        (define (quoted parts)
          (cons #'list (map (lambda (part) (if (identifier? part) #`(syntax #,part) part)) parts)))
        (syntax-case form ()
          ((_ parent-type parent-descriptor parent-size parent-protocols
              name (field ...) inspector parent (parent-get ...) (parent-set ...))
           (let ((inherited (syntax->datum #'parent-size))
                 (count (length #'(field ...))))
             (define (named . parts) (apply derived-name #'name parts))
             (define (positions start)
               (do ((index count (- index 1)) (all '() (cons (+ start index -1) all)))
                   ((= index 0) all)))
             (when (pair? (syntax->datum #'parent-protocols))
               (syntax-violation 'define-struct "the parent has a protocol" #'name))
             (with-syntax ((type (named "struct:" #'name))
                           (make (named "make-" #'name))
                           (is? (named #'name "?"))
                           ((get ...) (map (lambda (it) (named #'name "-" it)) #'(field ...)))
                           ((set ...)
                            (map (lambda (it) (named "set-" #'name "-" it "!")) #'(field ...)))
                           ((position ...) (positions (or inherited 0)))
                           (size (and inherited (+ inherited count))))
               #`(begin
                   #,(if inherited
                         (with-syntax (((value ...)
                                        (generate-temporaries (make-list (+ inherited count) #f))))
                           #'(begin
                               (define type
                                 (new-struct-type 'name parent-type '(field ...) inspector))
                               (define (make value ...) (%record type value ...))
                               (define (is? x) (%record? x type))
                               (define (get x) (%record-ref x type position 'get)) ...
                               (define (set x new) (%record-set! x type position 'set new)) ...))
                         #`(define-values (type make is? get ... set ...)
                             (let-values (((type make is? ref put)
                                           (make-struct-type 'name parent-type #,count 0 #f '()
                                                             inspector)))
                               (values type make is?
                                       (make-struct-field-accessor ref position) ...
                                       (make-struct-field-mutator put position) ...))))
                   (define-syntax name
                     (with-static-value
                      (record-name-transformer
                       #'(type (make-record-constructor-descriptor type #f #f) size ()))
                      (append #,(quoted #'(type make is?))
                              (list #,(quoted (append (reverse #'(get ...)) #'(parent-get ...)))
                                    #,(quoted (append (reverse #'(set ...)) #'(parent-set ...))))
                              #,(quoted #'(parent))))))))))))))
