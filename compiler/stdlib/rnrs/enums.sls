;;; Enumerations. A set is an integer, with a bit for each symbol of its universe.

(library (rnrs enums (6))
  (export make-enumeration enum-set-universe enum-set-indexer enum-set-constructor enum-set->list
          enum-set-member? enum-set-subset? enum-set=? enum-set-union enum-set-intersection
          enum-set-difference enum-set-complement enum-set-projection define-enumeration)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme r6rs record-syntax)
          (only (rnrs base) for-each)
          (only (rnrs lists) fold-left for-all))

  ;; `indices` is a store from each symbol to its index, and keeps them in that order. The sets of
  ;; one enumeration type share it.
  (define-record-type (enum-set make-set enum-set?)
    (sealed #t)
    (opaque #t)
    (fields (immutable indices indices) (immutable bits bits)))

  (define (check-set who x)
    (unless (enum-set? x) (wrong-type who "an enumeration set" x)))

  (define (index-of symbol set)
    (%table-ref (indices set) symbol #f))

  (define (all-bits indices)
    (- (bitwise-arithmetic-shift-left 1 (%table-count indices)) 1))

  (define (like set bits)
    (make-set (indices set) bits))

  (define (universe set)
    (like set (all-bits (indices set))))

  (define (members set)
    (let ((symbols (%table-keys (indices set))))
      (do ((index (- (vector-length symbols) 1) (- index 1))
           (found '() (if (bitwise-bit-set? (bits set) index)
                          (cons (vector-ref symbols index) found)
                          found)))
          ((< index 0) found))))

  (define (member? symbol set)
    (let ((index (index-of symbol set)))
      (and index (bitwise-bit-set? (bits set) index))))

  ;; The set of the type of `model` with those of `symbols` that are in its universe.
  (define (select model symbols)
    (define (add bits symbol)
      (let ((index (index-of symbol model)))
        (if index (bitwise-ior bits (bitwise-arithmetic-shift-left 1 index)) bits)))
    (like model (fold-left add 0 symbols)))

  (define (make-enumeration symbols)
    (check-list 'make-enumeration symbols)
    (let ((indices (%make-table 'eq? (length symbols))))
      (for-each (lambda (symbol)
                  (check-symbol 'make-enumeration symbol)
                  (unless (%table-ref indices symbol #f)
                    (%table-set! indices symbol (%table-count indices))))
                symbols)
      (make-set indices (all-bits indices))))

  (define (enum-set-universe set)
    (check-set 'enum-set-universe set)
    (universe set))

  (define (enum-set-indexer set)
    (check-set 'enum-set-indexer set)
    (lambda (symbol)
      (check-symbol 'enum-set-indexer symbol)
      (index-of symbol set)))

  (define (enum-set-constructor set)
    (check-set 'enum-set-constructor set)
    (lambda (symbols)
      (check-list 'enum-set-constructor symbols)
      (for-each (lambda (symbol)
                  (unless (index-of symbol set)
                    (wrong-type 'enum-set-constructor "a symbol of the universe" symbol)))
                symbols)
      (select set symbols)))

  (define (enum-set->list set)
    (check-set 'enum-set->list set)
    (members set))

  (define (enum-set-member? symbol set)
    (check-symbol 'enum-set-member? symbol)
    (check-set 'enum-set-member? set)
    (member? symbol set))

  ;;; Two sets

  (define (same-type? who a b)
    (check-set who a)
    (check-set who b)
    (eq? (indices a) (indices b)))

  (define (without a b)
    (bitwise-and a (bitwise-not b)))

  (define (subset? who a b)
    (if (same-type? who a b)
        (= (without (bits a) (bits b)) 0)
        (and (for-all (lambda (symbol) (index-of symbol b)) (members (universe a)))
             (for-all (lambda (symbol) (member? symbol b)) (members a)))))

  (define (enum-set-subset? a b)
    (subset? 'enum-set-subset? a b))

  (define (enum-set=? a b)
    (and (subset? 'enum-set=? a b) (subset? 'enum-set=? b a)))

  (define (combine who operation a b)
    (unless (same-type? who a b)
      (assertion-violation who "the sets are of different enumeration types" a b))
    (like a (operation (bits a) (bits b))))

  (define (enum-set-union a b) (combine 'enum-set-union bitwise-ior a b))
  (define (enum-set-intersection a b) (combine 'enum-set-intersection bitwise-and a b))
  (define (enum-set-difference a b) (combine 'enum-set-difference without a b))

  (define (enum-set-complement set)
    (check-set 'enum-set-complement set)
    (like set (without (all-bits (indices set)) (bits set))))

  (define (enum-set-projection set model)
    (if (same-type? 'enum-set-projection set model) set (select model (members set))))

  ;;; Syntax

  (define-syntax define-enumeration
    (lambda (form)
      (syntax-case form ()
        ((_ type (symbol ...) constructor)
         (for-all identifier? #'(type constructor symbol ...))
         #'(begin
             (define everything (make-enumeration '(symbol ...)))
             (define-syntax type
               (lambda (use)
                 (syntax-case use ()
                   ((_ name)
                    (if (memq (syntax->datum #'name) '(symbol ...))
                        #''name
                        (syntax-violation #f "this is not in the enumeration" use #'name))))))
             (define-syntax constructor
               (syntax-rules ()
                 ((_ name (... ...)) (select everything (list (type name) (... ...))))))))))))
