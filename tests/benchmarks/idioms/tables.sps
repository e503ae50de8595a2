;;; Hashtables of each kind, records and boxes.

(import (chezscheme) (timing))

;;; Hashtables. Each has 1,024 keys, which the turns take in order.

(define (make-keys make)
  (list->vector (map make (iota 1024))))

(define (fill table keys)
  (vector-for-each (lambda (key) (hashtable-set! table key 0)) keys)
  table)

(define-syntax pick
  (syntax-rules ()
    ((_ keys i) (vector-ref keys (fxand i 1023)))))

(inputs (fixnums (make-keys (lambda (n) (* n 7))))
        (flonums (make-keys (lambda (n) (* n 0.37))))
        (strings (make-keys (lambda (n) (format "key-~a" n))))
        (symbols (vector-map string->symbol strings))
        (lists (make-keys (lambda (n) (list 'at (div n 32) (mod n 32))))))

(define-syntax table-idioms
  (syntax-rules ()
    ((_ kind empty keys)
     (let ((table (fill empty keys)))
       (idiom (string-append "hashtable-ref, " kind) (i) (hashtable-ref table (pick keys i) #f))
       (idiom (string-append "hashtable-update!, " kind) (i)
         (hashtable-update! table (pick keys i) (lambda (n) (+ n 1)) 0))))))

(table-idioms "eq, symbols" (make-eq-hashtable) symbols)
(table-idioms "eq, pairs" (make-eq-hashtable) lists)
(table-idioms "weak eq" (make-weak-eq-hashtable) lists)
(table-idioms "eqv, fixnums" (make-eqv-hashtable) fixnums)
(table-idioms "eqv, flonums" (make-eqv-hashtable) flonums)
(table-idioms "symbol-hash" (make-hashtable symbol-hash eq?) symbols)
(table-idioms "string-hash" (make-hashtable string-hash string=?) strings)
(table-idioms "equal-hash, lists" (make-hashtable equal-hash equal?) lists)
(table-idioms "a hash of its own" (make-hashtable (lambda (n) (* n 31)) =) fixnums)

(inputs (table (fill (make-eq-hashtable) symbols)))

(idiom "hashtable-set!" (i) (hashtable-set! table (pick symbols i) i))
(idiom "hashtable-contains?, absent" (i) (hashtable-contains? table (pick lists i)))
(idiom "hashtable-delete! and -set!" (i)
  (begin (hashtable-delete! table (pick symbols i)) (hashtable-set! table (pick symbols i) i)))
(idiom "hashtable-cell" (i) (hashtable-cell table (pick symbols i) 0))
(idiom "hashtable-keys" (i) (hashtable-keys table))
(idiom "hashtable-entries" (i) (let-values (((keys items) (hashtable-entries table))) items))
(idiom "hashtable-copy" (i) (hashtable-copy table #t))
(idiom "new hashtable, 1 key" (i) (fill (make-eq-hashtable) '#(key)))
(idiom "new hashtable, 1,024 keys" (i) (fill (make-eqv-hashtable) fixnums))

;;; Records

(define-record-type point (fields x (mutable y)))
(define-record-type pixel (parent point) (fields colour))
(define-record-type sprite (parent pixel) (fields image))
(define-record-type wide (fields a b c d e f g h))

(define-record-type shape
  (fields name)
  (protocol (lambda (new) (lambda (name) (new (or name 'unnamed))))))

(define-record-type square
  (parent shape)
  (fields side area)
  (protocol (lambda (make-parent) (lambda (side) ((make-parent 'square) side (* side side))))))

(inputs (a-point (make-point 1 2))
        (a-sprite (make-sprite 1 2 'red #f))
        (construct make-point)
        (access point-x)
        (descriptor (record-type-descriptor point)))

(idiom "record, made" (i) (make-point i a-point))
(idiom "record, made with 8 fields" (i) (make-wide i 2 3 4 5 6 7 a-point))
(idiom "record, made with 2 ancestors" (i) (make-sprite i i 'red a-point))
(idiom "record, made by protocols" (i) (make-square i))
(idiom "record, read" (i) (+ (point-x a-point) (point-y a-point)))
(idiom "record, inherited field" (i) (+ (point-x a-sprite) (point-y a-sprite)))
(idiom "record, assigned" (i) (point-y-set! a-point i))
(idiom "record predicate, ancestor" (i) (point? a-sprite))
(idiom "record predicate, false" (i) (or (shape? a-sprite) (wide? a-sprite) (sprite? a-point)))
(idiom "record procedures as values" (i) (access (construct i i)))
(idiom "record-accessor" (i) ((record-accessor descriptor 0) a-point))
(idiom "record-rtd and its name" (i) (record-type-name (record-rtd a-sprite)))

;;; Boxes

(inputs (cell (box 0)))

(idiom "box" (i) (box i))
(idiom "unbox and set-box!" (i) (set-box! cell (+ (unbox cell) 1)))
(idiom "weak-cons" (i) (weak-cons cell i))
