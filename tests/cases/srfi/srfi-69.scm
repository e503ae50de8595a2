(import (scheme base) (scheme char) (srfi 69) (rnrs hashtables) (only (rnrs sorting) list-sort)
        (check) (blame))

(define (contents table)
  (list-sort (lambda (a b) (< (car a) (car b))) (hash-table->alist table)))

;;; Equivalences

(define (finds? table key other)
  (hash-table-set! table key 'found)
  (hash-table-exists? table other))

(expect (finds? (make-hash-table) (list "a" 1) (list "a" 1)) #t)
(expect (finds? (make-hash-table eq?) (list 1) (list 1)) #f)
(expect (finds? (make-hash-table eqv?) (expt 10 30) (expt 10 30)) #t)
(expect (finds? (make-hash-table string=? string-hash 1000) "a" (string #\a)) #t)
(expect (finds? (make-hash-table string-ci=?) "Key" "kEY") #t)
(expect (finds? (make-hash-table =) 2 2.0) #t)
(expect (finds? (make-hash-table (lambda (a b) (equal? a b))) (list 1) (list 1)) #t)
(expect (finds? (make-hash-table (lambda (a b) (= (abs a) (abs b))) abs) -3 3) #t)
(expect (finds? (make-hash-table = (lambda (key bound) (modulo key bound))) -3 -3) #t)
(expect-blame car (finds? (make-hash-table = (lambda (key) (car key))) 1 1))
(expect (let ((table (make-hash-table (lambda (a b) (eq? a b)) hash-by-identity)) (key (list 1)))
          (hash-table-set! table key 'found)
          (set-car! key 2)
          (hash-table-ref table key))
        found)

(expect (let ((table (make-hash-table = abs)))
          (list (eq? (hash-table-equivalence-function table) =)
                (eq? (hash-table-hash-function table) abs)))
        (#t #t))
(expect (map (lambda (same?) (< ((hash-table-hash-function (make-hash-table same?)) "a" 5) 5))
             (list eq? eqv? equal? string=? string-ci=?))
        (#t #t #t #t #t))

;;; Entries

(define table (alist->hash-table '((1 . a) (2 . b) (1 . late)) eqv?))

(expect (list (hash-table? table) (hash-table? '()) (hash-table-size table)) (#t #f 2))
(expect (hash-table-ref table 1) a)
(expect (map (lambda (key) (hash-table-ref table key (lambda () 'none))) '(2 3)) (b none))
(expect (map (lambda (key) (hash-table-ref/default table key 'none)) '(2 3)) (b none))
(hash-table-set! table 3 #f)
(expect (list (hash-table-ref table 3 (lambda () 'none)) (hash-table-exists? table 3)) (#f #t))
(hash-table-delete! table 3)
(hash-table-delete! table 9)
(hash-table-update! table 1 list)
(hash-table-update! table 4 list (lambda () 'new))
(hash-table-update!/default table 2 list 'unused)
(hash-table-update!/default table 5 - 1)
(expect (contents table) ((1 a) (2 b) (4 new) (5 . -1)))

;;; Whole tables

(define squares (alist->hash-table '((2 . 4) (3 . 9))))

(expect (list-sort < (hash-table-keys squares)) (2 3))
(expect (list-sort < (hash-table-values squares)) (4 9))
(expect (list-sort < (effects (hash-table-walk squares (lambda (k v) (note (- k v)))))) (-6 -2))
(expect (hash-table-fold squares (lambda (k v sum) (+ sum (- v k))) 100) 108)
(expect (let ((copy (hash-table-copy squares)))
          (hash-table-walk copy (lambda (k v) (hash-table-delete! copy k)))
          (map hash-table-size (list copy squares)))
        (0 2))
(expect (contents (hash-table-merge! (alist->hash-table '((1 . one) (2 . two))) squares))
        ((1 . one) (2 . 4) (3 . 9)))

;;; One type with R6RS's

(expect (list (hashtable-ref squares 2 #f) (hash-table-size (make-eq-hashtable))) (4 0))

;;; Hashes

(expect (map (lambda (f) (and (<= 0 (f "key" 7) 6) (>= (f "key") 0)))
             (list hash string-hash string-ci-hash hash-by-identity))
        (#t #t #t #t))
(expect (= (hash (list "a" '#(1))) (hash (list "a" '#(1)))) #t)
(expect (= (string-ci-hash "Key" 1000) (string-ci-hash "kEY" 1000)) #t)
(expect (= (hash-by-identity (list 1)) (hash-by-identity (list 1))) #f)

;;; Misuse

(expect-blame (make-hash-table 1))
(expect-blame (alist->hash-table '(1)))
(expect-blame (alist->hash-table 1))
(expect-blame (hash-table-ref table 9))
(expect-blame (hash-table-ref table 1 'default))
(expect-blame (hash-table-ref/default '() 1 2))
(expect-blame (hash-table-set! 1 2 3))
(expect-blame (hash-table-set! (hashtable-copy table) 2 3))
(expect-blame (hash-table-delete! 1 2))
(expect-blame (hash-table-exists? 1 2))
(expect-blame (hash-table-update! table 9 list))
(expect-blame (hash-table-update!/default table 1 2 3))
(expect-blame (hash-table-size 1))
(expect-blame (hash-table-keys 1))
(expect-blame (hash-table-values 1))
(expect-blame (hash-table-walk table 1))
(expect-blame (hash-table-fold table 1 2))
(expect-blame (hash-table->alist 1))
(expect-blame (hash-table-copy 1))
(expect-blame (hash-table-merge! table 1))
(expect-blame (hash 1 0))
(expect-blame (string-hash 'a))
(expect-blame (string-hash "a" -1))
(expect-blame (hash-by-identity 1 'a))
(report)
