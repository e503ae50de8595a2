(library (prelude)
  (export run step note note-all tame few brief nonzero exact-integer? call hide define-outlined
          make-point point? point-x point-y point-tag set-point-x! set-point-y! set-point-tag!
          shape? shape-name make-circle circle? circle-radius circle-radius-set!)
  (import (rnrs) (only (portable) define-r7rs-record))

  (define-r7rs-record point (make-point x y tag) point?
    (x point-x set-point-x!) (y point-y set-point-y!) (tag point-tag set-point-tag!))
  (define-record-type shape (fields name))
  (define-record-type circle (parent shape) (fields (mutable radius)))

  (define (exact-integer? x) (and (integer? x) (exact? x)))
  (define (nonzero x) (if (zero? x) 1 x))

  ;; The optimiser cannot see what these two do.
  (define hide (car (list (lambda (x) x))))
  (define call (car (list (lambda (f . arguments) (apply f arguments)))))

  ;; Defines a procedure that is never inlined, where copies would only cost time to compile.
  (define-syntax define-outlined
    (syntax-rules ()
      ((_ (name . parameters) body ...) (define name (hide (lambda parameters body ...))))))

  ;; These keep a loop from doubling the size of a value each time round.
  (define (tame x)
    (if (and (exact? x) (> (max (abs (numerator x)) (denominator x)) (expt 2 200))) 7 x))
  (define (few items) (if (> (length items) 6) (few (cdr items)) items))
  (define (brief text) (substring text 0 (min 12 (string-length text))))

  ;; Prints the top of `x`, which may be cyclic, in a way that any Scheme would.
  (define (show x depth)
    (define (parts name . items)
      (display name)
      (unless (= depth 0) (for-each (lambda (item) (show item (- depth 1))) items))
      (display ")"))
    (display " ")
    (cond ((and (flonum? x) (finite? x) (not (zero? x))) (display "#i") (display (exact x)))
          ((or (number? x) (symbol? x) (boolean? x) (null? x)) (display x))
          ((char? x) (display "#\\") (display (char->integer x)))
          ((string? x) (display (map char->integer (string->list x))))
          ((list? x) (apply parts "(list" x))
          ((pair? x) (parts "(cons" (car x) (cdr x)))
          ((vector? x) (apply parts "(vector" (vector->list x)))
          ((point? x) (parts "(point" (point-x x) (point-y x) (point-tag x)))
          ((circle? x) (parts "(circle" (shape-name x) (circle-radius x)))
          ((assertion-violation? x) (display "&assertion"))
          ((non-continuable-violation? x) (display "&non-continuable"))
          ((implementation-restriction-violation? x) (display "&restriction"))
          ((error? x) (parts "(error" (condition-irritants x)))
          (else (display "other"))))

  (define (note x) (show x 3))

  ;; Prints each of `items` without its parts.
  (define-outlined (note-all . items) (for-each (lambda (item) (show item 0)) items))

  (define-outlined (step thunk)
    (guard (raised (#t (display " raised") (note raised)))
      (note (call-with-values thunk list))))

  (define-outlined (run seed . steps)
    (display seed)
    (for-each step steps)))
