#!chezscheme
;; A symbol's properties, and the record type that it is the uid of, last as long as the symbol can
;; be had again: from a reference, or from its name.
(import (chezscheme) (check))

(define (marked symbol)
  (putprop symbol 'mark (list symbol))
  symbol)

(define (marked? symbol) (and (getprop symbol 'mark) #t))

(define held (marked (gensym)))
(define unique-name (gensym->unique-string (marked (gensym "g"))))
(define written (format "~s" (marked (gensym))))
(define identifier (datum->syntax #'here (marked (gensym))))
(marked (string->symbol (hidden "named")))

(define (type-of-uid uid) (make-record-type-descriptor 'point #f uid #f #f '#()))

(define dropped (weak-cons (marked (gensym)) #f))
(define dropped-type (weak-cons (type-of-uid (gensym)) #f))
(define named-type (weak-cons (type-of-uid (string->symbol (hidden "point-uid"))) #f))

(collect)
(collect)

(expect (marked? held) #t)
(expect (marked? (gensym "g" unique-name)) #t)
(expect (marked? (read (open-input-string written))) #t)
(expect (marked? (syntax->datum identifier)) #t)
(expect (marked? (string->symbol (hidden "named"))) #t)
(expect (eq? (car named-type) (type-of-uid (string->symbol (hidden "point-uid")))) #t)
(expect (map bwp-object? (list (car dropped) (car dropped-type))) (#t #t))

;; A type is found by its uid in constant time.
(define uids (map (lambda (n) (gensym)) (iota 200000)))
(expect (for-all eq? (map type-of-uid uids) (map type-of-uid uids)) #t)
(report)
