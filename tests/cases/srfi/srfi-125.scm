(import (scheme base) (scheme char) (srfi 125) (srfi 128) (rnrs hashtables)
        (only (chezscheme) hashtable-ephemeron? list-sort) (check) (blame))

(define default (make-default-comparator))
(define magnitudes (make-comparator integer? (lambda (a b) (= (abs a) (abs b))) #f abs))

(define (contents table)
  (list-sort (lambda (a b) (< (car a) (car b))) (hash-table->alist table)))

(define (table-of . entries)
  (hash-table-copy (apply hash-table default entries) #t))

;; The contents of a table of squares after `change!`.
(define (changed change!)
  (let ((table (table-of 1 1 2 4 3 9)))
    (change! table)
    (contents table)))

;;; Constructors

(define (finds? table key other)
  (hash-table-set! table key 'found)
  (hash-table-contains? table other))

(expect (finds? (make-hash-table default) '(1 "a") '(1.0 "a")) #t)
(expect (finds? (make-hash-table (make-equal-comparator) 100) '(1 "a") '(1.0 "a")) #f)
(expect (finds? (make-hash-table (make-eq-comparator) 'thread-safe) 'a 'a) #t)
(expect (finds? (make-hash-table magnitudes) 3 -3) #t)
(expect (finds? (make-hash-table string-ci=?) "Key" "kEY") #t)
(expect (finds? (make-hash-table = exact 10) 1 1.0) #t)
(expect (map (lambda (keys) (finds? (make-hash-table keys 'weak-keys) 5 5))
             (list eq? eqv? equal? default))
        (#t #t #t #t))
(expect (map (lambda (options) (hashtable-ephemeron? (apply make-hash-table default options)))
             '(() (weak-keys) (10 ephemeral-keys)))
        (#f #t #t))
(expect (contents (hash-table default 2 'b 1 'a)) ((1 . a) (2 . b)))
(expect (contents (hash-table-unfold zero? (lambda (n) (values n (- n))) (lambda (n) (- n 1)) 2
                                     default))
        ((1 . -1) (2 . -2)))
(expect (contents (alist->hash-table '((1 . a) (-1 . b) (2 . c)) magnitudes)) ((1 . a) (2 . c)))

;;; Predicates

(define squares (table-of 1 1 2 4 3 9))

(expect (map hash-table? (list squares (make-eqv-hashtable) default)) (#t #t #f))
(expect (list (hash-table-exists? squares 1) (hash-table-exists? squares 4)) (#t #f))
(expect (map hash-table-empty? (list squares (table-of))) (#f #t))
(expect (map hash-table-mutable?
             (list squares (hash-table default) (hash-table-copy squares)
                   (hash-table-empty-copy (hash-table default))))
        (#t #f #f #t))
(expect (map (lambda (other) (hash-table=? magnitudes squares other))
             (list (table-of 3 9 2 -4 1 1) (table-of 1 1 2 4) (table-of 1 1 2 4 3 8)
                   (table-of 1 1 2 4 5 9)))
        (#t #f #f #f))

;;; Entries

(expect (list (hash-table-ref squares 2) (hash-table-ref/default squares 4 'none)) (4 none))
(expect (map (lambda (key) (hash-table-ref squares key list -)) '(2 4)) (-4 ()))
(expect (changed (lambda (t) (hash-table-set! t) (hash-table-set! t 1 'a 4 'b 1 'c)))
        ((1 . c) (2 . 4) (3 . 9) (4 . b)))
(expect (let ((t (table-of 1 1 2 4 3 9)))
          (effects (note (hash-table-delete! t)) (note (hash-table-delete! t 1 7 2 1))
                   (note (hash-table-delete! t 3)) (note (hash-table-size t))))
        (0 2 1 0))
(expect (let ((t (table-of 1 'old)))
          (effects (note (hash-table-intern! t 1 list)) (note (hash-table-intern! t 2 list))
                   (note (contents t))))
        (old () ((1 . old) (2))))
(expect (changed (lambda (t)
                   (hash-table-update! t 1 list)
                   (hash-table-update! t 2 list vector -)
                   (hash-table-update! t 4 list vector -)
                   (hash-table-update!/default t 5 - 5)))
        ((1 1) (2 -4) (3 . 9) (4 #()) (5 . -5)))
(expect (changed hash-table-clear!) ())

(define (sum-by-popping keys count)
  (let ((table (hash-table-unfold zero? (lambda (n) (values n 1)) (lambda (n) (- n 1)) count keys)))
    (do ((sum 0 (+ sum (call-with-values (lambda () (hash-table-pop! table)) +))))
        ((hash-table-empty? table) sum))))

(expect (list (sum-by-popping eqv? 1000) (sum-by-popping magnitudes 1000)) (501500 501500))

;;; Whole tables

(expect (list (list-sort < (hash-table-keys squares)) (list-sort < (hash-table-values squares)))
        ((1 2 3) (1 4 9)))
(expect (let-values (((keys contents) (hash-table-entries squares)))
          (list (length keys) (equal? (map square keys) contents)))
        (3 #t))
(expect (map (lambda (least) (hash-table-find (lambda (k v) (and (> v least) k)) squares list))
             '(4 9))
        (3 ()))
(expect (hash-table-count < squares) 2)
(expect (contents (hash-table-map - squares)) ((1 . -1) (2 . -4) (3 . -9)))
(expect (hash-table-ref (hash-table-map - magnitudes squares) -3) -9)
(expect (list-sort < (effects (hash-table-for-each (lambda (k v) (note (- v k))) squares))) (0 2 6))
(expect (list-sort < (effects (hash-table-walk squares (lambda (k v) (note (- v k)))))) (0 2 6))
(expect (list-sort < (hash-table-map->list - squares)) (-6 -2 0))
(expect (list (hash-table-fold + 100 squares) (hash-table-fold squares + 100)) (120 120))
(expect (changed (lambda (t) (hash-table-map! - t))) ((1 . 0) (2 . -2) (3 . -6)))
(expect (changed (lambda (t) (hash-table-prune! < t))) ((1 . 1)))
(expect (let ((empty (hash-table-empty-copy (hash-table magnitudes 1 1))))
          (list (hash-table-size empty) (finds? empty 2 -2)))
        (0 #t))

;;; Sets

(define (combined operation!)
  (contents (operation! (table-of 1 'a 2 'a) (hash-table default 2 'b 3 'b))))

(expect (combined hash-table-union!) ((1 . a) (2 . a) (3 . b)))
(expect (combined hash-table-merge!) ((1 . a) (2 . a) (3 . b)))
(expect (combined hash-table-intersection!) ((2 . a)))
(expect (combined hash-table-difference!) ((1 . a)))
(expect (combined hash-table-xor!) ((1 . a) (3 . b)))
(expect (changed (lambda (t) (hash-table-xor! t t))) ())

;;; Hashes

(expect (= (hash '(1 "a")) (default-hash '(1 "a"))) #t)
(expect (map (lambda (f) (exact-integer? (f "key" 7)))
             (list hash string-hash string-ci-hash hash-by-identity))
        (#t #t #t #t))
(expect (let ((table (make-hash-table magnitudes)))
          (list ((hash-table-equivalence-function table) 1 -1)
                ((hash-table-hash-function table) -2)))
        (#t 2))

;;; Misuse

(expect-blame (make-hash-table 1))
(expect-blame (make-hash-table (lambda (a b) #t)))
(expect-blame (hash-table default 1))
(expect-blame (hash-table default 1 'a 1.0 'b))
(expect-blame (make-hash-table (make-comparator real? (lambda (a b) #t) #f #f)))
(expect-blame (alist->hash-table '(1) default))
(expect-blame (hash-table-unfold 1 2 3 4 default))
(expect-blame (hash-table-contains? 1 2))
(expect-blame (hash-table-empty? '()))
(expect-blame (hash-table=? = squares squares))
(expect-blame (hash-table-mutable? 1))
(expect-blame (hash-table-ref squares 4))
(expect-blame (hash-table-set! squares 1))
(expect-blame (hash-table-set! (hash-table default) 1 2))
(expect-blame (hash-table-intern! squares 1 2))
(expect-blame (hash-table-pop! (table-of)))
(expect-blame (hash-table-clear! (hash-table default)))
(expect-blame (hash-table-entries 1))
(expect-blame (hash-table-find < squares #f))
(expect-blame (hash-table-count squares <))
(expect-blame (hash-table-map 1 squares))
(expect-blame (hash-table-for-each + 1))
(expect-blame (hash-table-map! + (hash-table default)))
(expect-blame (hash-table-prune! 1 squares))
(expect-blame (hash-table-copy 1))
(expect-blame (hash-table-empty-copy 1))
(expect-blame (hash-table-union! squares 1))
(expect-blame (hash-table-xor! 1 squares))
(report)
