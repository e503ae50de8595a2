;;; Places: the subject of a `match`, its parts, and what is computed from those.
;;;
;;; All the clauses that mean one part get the same place. Its variable is bound where some code
;;; first needs it, so no part is fetched in vain. A `scope` is a list of the places that have been
;;; bound.

(define-library (cargo-scheme match places)
  (export subject-place given-place place? place-variable place-reader place-writer derived-place
          car-place cdr-place vector-place with-places same-key? temporary)
  (import (cargo-scheme primitives) (cargo-scheme lists))
  (begin
    ;; `reader` is code that uses the variables of the places `inputs`, which is #f if other code
    ;; binds the variable. `writer` makes code that stores a value, or is #f if there is nowhere to
    ;; store it.
    (define-record-type <place>
      (make-place variable inputs reader writer derived)
      place?
      (variable place-variable)
      (inputs place-inputs)
      (reader place-reader)
      (writer place-writer)
      (derived place-derived set-place-derived!))

    (define (temporary)
      (car (generate-temporaries '(t))))

    (define (given-place)
      (make-place (temporary) #f #f #f '()))

    ;; If the subject is a variable, a `set!` pattern assigns that.
    (define (subject-place expression)
      (if (identifier? expression)
          (make-place (temporary) #f expression (lambda (value) #`(set! #,expression #,value)) '())
          (given-place)))

    ;; A key is a list of data and identifiers, or #f for what is like nothing else.
    (define (same-key? a b)
      (cond ((not (and a b)) #f)
            ((or (null? a) (null? b)) (eq? a b))
            (else
             (and (if (identifier? (car a))
                      (and (identifier? (car b)) (free-identifier=? (car a) (car b)))
                      (equal? (car a) (car b)))
                  (same-key? (cdr a) (cdr b))))))

    ;; The place that is derived from the first of `inputs` in the way that `key` names.
    (define (derived-place inputs key reader writer)
      (let* ((source (car inputs))
             (known (assoc key (place-derived source) same-key?)))
        (if known
            (cdr known)
            (let ((place (make-place (temporary) inputs reader writer '())))
              (set-place-derived! source (cons (cons key place) (place-derived source)))
              place))))

    (define (car-place pair)
      (with-syntax ((x (place-variable pair)))
        (derived-place (list pair) '(car) #'(car x) (lambda (value) #`(set-car! x #,value)))))

    (define (cdr-place pair)
      (with-syntax ((x (place-variable pair)))
        (derived-place (list pair) '(cdr) #'(cdr x) (lambda (value) #`(set-cdr! x #,value)))))

    ;; `index` is a number, or the place of one.
    (define (vector-place vector index)
      (with-syntax ((x (place-variable vector))
                    (i (if (place? index) (place-variable index) index)))
        (derived-place (if (place? index) (list vector index) (list vector))
                       (list 'vector-ref #'i)
                       #'(vector-ref x i)
                       (lambda (value) #`(vector-set! x i #,value)))))

    ;; The code that `make-body` makes of a scope with `places` in it.
    (define (with-places places scope make-body)
      (cond ((null? places) (make-body scope))
            ((or (not (place-inputs (car places))) (memq (car places) scope))
             (with-places (cdr places) scope make-body))
            (else
             (let ((place (car places)))
               (with-places (place-inputs place) scope
                 (lambda (scope)
                   #`(let ((#,(place-variable place) #,(place-reader place)))
                       #,(with-places (cdr places) (cons place scope) make-body))))))))))
