#!chezscheme
;; Asking a weak table with a hash function for its size, or for one entry, takes constant time.
(import (chezscheme) (check)
        (only (srfi 125) hash-table-difference! hash-table-empty-copy hash-table-empty?
              hash-table-find hash-table-pop!))

(define count 100000)
(define keys (map list (iota count)))

(define (filled table)
  (for-each (lambda (key) (hashtable-set! table key (hashtable-size table))) keys)
  table)

(define (same-car? a b) (= (car a) (car b)))

(define (count-until-empty table take!)
  (do ([taken 0 (+ taken 1)]) ((hash-table-empty? table) taken)
    (take! table)))

(expect (count-until-empty (filled (make-weak-hashtable car same-car?)) hash-table-pop!) 100000)

;; Nor do SRFI 125's procedures list a table that they need only a little of.
(expect (count-until-empty
         (filled (make-eq-hashtable))
         (lambda (table)
           (hash-table-difference! (hash-table-empty-copy table) table)
           (hashtable-delete! table (hash-table-find (lambda (key value) key) table error))))
        100000)

(expect (hash-table-find (lambda (key value) (and (= value 99999) key))
                         (filled (make-ephemeron-hashtable car same-car?))
                         error)
        (99999))

;; The size still follows the collector, for young keys and old, and in a copy.
(define (sizes-as-keys-die table)
  (define kept (map list (iota 10)))
  (for-each (lambda (key) (hashtable-cell table key #t)) kept)
  (do ([n 10 (+ n 1)]) ((= n 50000))
    (hashtable-cell table (list n) #t))
  (let* ([copy (hashtable-copy table)]
         [agrees? (let* ([listed (hashtable-keys table)] [size (hashtable-size table)])
                    (= size (vector-length (hidden listed))))])
    (collect)
    (let ([sizes (map hashtable-size (list table copy))])
      (set-cdr! (hidden kept) '())
      (collect)
      (list agrees? sizes (hashtable-size table) (hidden kept)))))

(expect (sizes-as-keys-die (make-weak-hashtable car same-car?)) (#t (10 10) 1 ((0))))
(expect (sizes-as-keys-die (make-ephemeron-eq-hashtable)) (#t (10 10) 1 ((0))))

;; Young keys die in a minor collection, also those of a copy whose size has been asked.
(define (await-collection)
  (let ([before (collections)])
    (do () ((> (collections) before)) (hidden (make-vector 100)))))

(expect (let ([table (make-weak-hashtable car same-car?)])
          (await-collection)
          (for-each (lambda (n) (hashtable-set! table (list n) #t)) (iota 10))
          (let ([copy (hashtable-copy table)])
            (hidden (hashtable-size copy))
            (await-collection)
            (let ([cells (vector->list (hashtable-cells copy))])
              (= (hashtable-size copy) (length cells)))))
        #t)

;; A number can be made again, so a weak table that compares by `eqv?` keeps it, in a cell too.
(define by-number (make-weak-eqv-hashtable))
(hashtable-cell by-number (expt (hidden 10) 30) 'kept)
(collect)
(expect (hashtable-ref by-number (expt (hidden 10) 30) 'lost) kept)
(report)
