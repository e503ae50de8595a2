(import (scheme base) (scheme char) (srfi 128) (only (rnrs hashtables) string-hash symbol-hash)
        (check) (blame))

(define numbers (make-comparator real? = < number-hash))
(define bare (make-comparator symbol? eq? #f #f))
(define default (make-default-comparator))

;; Whether each item is less than all that follow it, and the same as itself alone.
(define (ascending? comparator . items)
  (or (null? items)
      (let ((a (car items)))
        (define (after? b)
          (and (<? comparator a b) (not (<? comparator b a)) (not (=? comparator a b))))
        (and (=? comparator a a)
             (not (<? comparator a a))
             (not (memq #f (map after? (cdr items))))
             (apply ascending? comparator (cdr items))))))

(define (ordered-somehow? comparator a b)
  (or (ascending? comparator a b) (ascending? comparator b a)))

(define (alike? comparator a b)
  (and (=? comparator a b)
       (not (<? comparator a b))
       (= (comparator-hash comparator a) (comparator-hash comparator b))))

;;; Parts

(expect (map comparator? (list numbers < '())) (#t #f #f))
(expect (map comparator-ordered? (list numbers bare (make-pair-comparator numbers bare)))
        (#t #f #f))
(expect (map comparator-hashable?
             (list numbers bare (make-list-comparator bare list? null? car cdr)))
        (#t #f #f))
(expect (map (lambda (part wanted) (eq? (part numbers) wanted))
             (list comparator-type-test-predicate comparator-equality-predicate
                   comparator-ordering-predicate comparator-hash-function)
             (list real? = < number-hash))
        (#t #t #t #t))
(expect-error ((comparator-ordering-predicate bare) 'a 'b))
(expect-error ((comparator-hash-function bare) 'a))
(expect (list (comparator-test-type bare 'a) (comparator-test-type bare 1)) (#t #f))
(expect (comparator-check-type bare 'a) #t)

(define (relations . items)
  (map (lambda (holds?) (apply holds? numbers items)) (list =? <? >? <=? >=?)))

(expect (relations 1 1.0) (#t #f #f #t #t))
(expect (relations 1 2 3) (#f #t #f #t #f))
(expect (relations 3 2 2) (#f #f #f #f #t))
(expect (relations 3 2 1 0) (#f #f #t #f #t))
(expect (map (lambda (x) (comparator-if<=> numbers x 2 'less 'same 'more)) '(1 2 3))
        (less same more))
(expect (map (lambda (x) (comparator-if<=> x "b" 'less 'same 'more)) '("a" "b" "c"))
        (less same more))
(expect (effects (comparator-if<=> (note 1) 2 (note 'less) (note 'same) (note 'more))) (1 less))

;;; Compound comparators

(define pairs (make-pair-comparator numbers numbers))
(define lists (make-list-comparator numbers list? null? car cdr))
(define bytes (make-vector-comparator numbers bytevector? bytevector-length bytevector-u8-ref))
(define vectors (make-vector-comparator numbers vector? vector-length vector-ref))

(expect (ascending? pairs '(1 . 5) '(1 . 6) '(2 . 0)) #t)
(expect (ascending? lists '() '(1) '(1 0) '(1 2) '(2)) #t)
(expect (ascending? bytes #u8() #u8(9) #u8(1 5) #u8(2 0) #u8(2 1)) #t)
(expect (list (alike? pairs '(1 . 2) '(1.0 . 2)) (alike? lists '(1 2) '(1 2.0))
              (alike? vectors '#(1 2) '#(1.0 2)))
        (#t #t #t))
(expect (map comparator-test-type
             (list pairs pairs pairs lists lists lists vectors vectors vectors)
             '((1 . 2) (1 . a) 1 (1 2) (1 a) #(1) #(1 2) #(1 a) (1)))
        (#t #f #f #t #f #f #t #f #f))

;;; Comparators of all objects

(define-record-type point (make-point x) point? (x point-x))
(define-record-type token (make-token) token?)

(expect (ascending? default '() '(1) '(1 2) '(2)) #t)
(expect (list (ascending? default #f #t) (ascending? default #\a #\b) (ascending? default 'a 'ab 'b)
              (ascending? default "" "a" "b") (ascending? default -1 1/2 1-i 1 1+i 2.5)
              (ascending? default '#() '#(9) '#(1 1) '#(1 2)) (ascending? default #u8(9) #u8(1 1)))
        (#t #t #t #t #t #t #t))
(expect (map (lambda (a b) (ordered-somehow? default a b))
             (list 1 "a" #\a '#() #f car (make-token))
             (list 'a 'a "a" #u8() '() cdr (make-token)))
        (#t #t #t #t #t #t #t))
(expect (alike? default (list 1 (vector 0.5 "a" #u8(1))) (list 1.0 (vector 1/2 "a" #u8(1)))) #t)

(comparator-register-default!
 (make-comparator point?
                  (lambda (a b) (= (point-x a) (point-x b)))
                  (lambda (a b) (< (point-x a) (point-x b)))
                  point-x))
(expect (ascending? default (make-point 1) (make-point 2)) #t)
(expect (alike? default (list (make-point 1)) (list (make-point 1))) #t)
(expect (list (default-hash (make-point 7)) (ordered-somehow? default (make-point 1) (make-token)))
        (7 #t))

(define (ring . items)
  (set-cdr! (list-tail items (- (length items) 1)) items)
  items)

(expect (map (lambda (make same?) (eq? (comparator-equality-predicate (make)) same?))
             (list make-eq-comparator make-eqv-comparator make-equal-comparator)
             (list eq? eqv? equal?))
        (#t #t #t))
(expect (ordered-somehow? (make-eq-comparator) (list 1) (list 1)) #t)
(expect (ordered-somehow? (make-eqv-comparator) (string #\a) (string #\a)) #t)
(expect (ascending? (make-eqv-comparator) 1 2.5 3 +nan.0) #t)
(expect (ordered-somehow? (make-equal-comparator) '(1 a) '(1.0 a)) #t)
(expect (ascending? (make-equal-comparator) (ring 1 2) (ring 1 3)) #t)
(expect (alike? (make-equal-comparator) (ring 1 2) (ring 1 2 1 2)) #t)

;;; Hashes

(define (natural? x) (and (exact-integer? x) (>= x 0)))

(expect (map (lambda (hash x) (and (natural? (hash x)) (= (hash x) (default-hash x))))
             (list boolean-hash char-hash string-hash symbol-hash number-hash number-hash)
             '(#t #\a "a" a -7 +inf.0))
        (#t #t #t #t #t #t))
(expect (map (lambda (hash a b) (= (hash a) (hash b)))
             (list char-ci-hash string-ci-hash number-hash number-hash number-hash number-hash)
             '(#\a "Ab" 0.0 1e30 2+0.0i 0.5+2i)
             (list #\A "aB" -0.0 (exact 1e30) 2 1/2+2.0i))
        (#t #t #t #t #t #t))
(expect (map (lambda (a b) (= (default-hash a) (default-hash b)))
             (list #t #\a '(1 2) '#(1 2) '((1) 2) (make-token))
             (list #f #\b '(2 1) '#(2 1) '(1 (2)) (make-token)))
        (#f #f #f #f #f #f))
(expect (list (natural? (hash-salt)) (< (hash-salt) (hash-bound)) (= (hash-salt) (hash-salt)))
        (#t #t #t))

;;; Misuse

(expect-blame (make-comparator 1 = < #f))
(expect-blame (make-comparator real? = 1 #f))
(expect-blame (make-pair-comparator numbers <))
(expect-blame (make-list-comparator numbers list? null? car 1))
(expect-blame (make-vector-comparator < vector? car cdr))
(expect-blame (comparator-ordered? 1))
(expect-blame (comparator-hash-function 1))
(expect-blame (comparator-check-type bare 1))
(expect-blame (comparator-hash bare 'a))
(expect-blame (<? bare 'a 'b))
(expect-blame (>=? bare 'a 'b))
(expect-blame (=? = 1 1))
(expect-blame (comparator-register-default! 1))
(expect-blame (boolean-hash 1))
(expect-blame (char-hash 1))
(expect-blame (char-ci-hash 1))
(expect-blame (number-hash 'a))
(report)
