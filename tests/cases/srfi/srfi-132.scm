(import (scheme base) (srfi 132) (only (rnrs sorting) list-sort) (check) (blame))

(define (key<? a b) (< (car a) (car b)))

(define (tabulate size f)
  (do ((index (- size 1) (- index 1)) (items '() (cons (f index) items)))
      ((< index 0) (list->vector items))))

(define (changed xs change!)
  (let ((copy (vector-copy xs)))
    (change! copy)
    copy))

;;; Sorting

(expect (map (lambda (items) (list-sorted? < items)) '(() (1) (1 1 2) (1 3 2))) (#t #t #t #f))
(expect (list (vector-sorted? < '#()) (vector-sorted? < '#(2 1 3)) (vector-sorted? < '#(2 1 3) 1)
              (vector-sorted? < '#(3 1 2 0) 1 3))
        (#t #f #t #t))
(expect (map (lambda (sort) (sort key<? (list '(2 a) '(1 b) '(2 c) '(1 d))))
             (list list-sort list-stable-sort list-sort! list-stable-sort!))
        (((1 b) (1 d) (2 a) (2 c)) ((1 b) (1 d) (2 a) (2 c))
         ((1 b) (1 d) (2 a) (2 c)) ((1 b) (1 d) (2 a) (2 c))))
(expect (list (vector-sort < '#(3 1 2)) (vector-sort < '#(3 2 1) 1) (vector-sort < '#(3) 1 1))
        (#(1 2 3) #(1 2) #()))
(expect (vector-stable-sort key<? '#((9) (2 a) (1) (2 b) (0)) 1 4) #((1) (2 a) (2 b)))
(expect (changed '#(5 4 3 2 1) (lambda (v) (vector-sort! < v 1 4))) #(5 2 3 4 1))
(expect (changed '#(5 4 3 2 1) (lambda (v) (vector-stable-sort! < v 2))) #(5 4 1 2 3))

;; Vectors of (key . index): falling, rising, level, scattered and peaked.
(define samples
  (apply append
         (map (lambda (size)
                (map (lambda (key) (tabulate size (lambda (index) (cons (key index) index))))
                     (list - values (lambda (i) 0) (lambda (i) (modulo (* i i 37) 23))
                           (lambda (i) (min i (- size i))))))
              '(1 2 8 9 17 100 1001))))

(define (failures holds?)
  (let loop ((rest samples) (count 0))
    (if (null? rest)
        count
        (let ((sorted (list->vector (list-sort key<? (vector->list (car rest))))))
          (loop (cdr rest) (if (holds? (vector-copy (car rest)) sorted) count (+ count 1)))))))

(expect (failures (lambda (xs sorted) (equal? (vector-stable-sort key<? xs) sorted))) 0)
(expect (failures (lambda (xs sorted) (vector-sort! key<? xs) (equal? xs sorted))) 0)

;;; Merging

(expect (list-merge key<? '((1 a) (3 a)) '((1 b) (2 b) (4 b))) ((1 a) (1 b) (2 b) (3 a) (4 b)))
(expect (list (list-merge < '() '(1)) (list-merge! < (list 1) '())) ((1) (1)))
(expect (let* ((left (list '(1 a) '(3 a)))
               (merged (list-merge! key<? left (list '(1 b) '(2 b)))))
          (list merged (eq? merged left)))
        (((1 a) (1 b) (2 b) (3 a)) #t))
(expect (vector-merge key<? '#((1 a) (3 a)) '#((1 b) (2 b))) #((1 a) (1 b) (2 b) (3 a)))
(expect (map (lambda (bounds) (apply vector-merge < '#(1 3 5) '#(2 4 6) bounds))
             '((1) (1 2) (1 2 1) (1 2 1 2) (0 0 3 3)))
        (#(2 3 4 5 6) #(2 3 4 6) #(3 4 6) #(3 4) #()))
(expect (changed '#(0 0 0 0) (lambda (v) (vector-merge! < v '#(1 3) '#(2)))) #(1 2 3 0))
(expect (changed '#(9 0 0 0) (lambda (v) (vector-merge! < v v '#(1 2 3) 2 0 1 1 2))) #(9 0 2 9))

;;; Neighbours

(expect (list-delete-neighbor-dups = '(1 1.0 2 2 2 1)) (1 2 1))
(expect (list (list-delete-neighbor-dups = '()) (list-delete-neighbor-dups! = '())) (() ()))
(expect (let ((items (list 1 1.0 2 3 3))) (list-delete-neighbor-dups! = items) items) (1 2 3))
(expect (list-delete-neighbor-dups < '(2 3 1 4)) (2 1))
(expect (vector-delete-neighbor-dups = '#(1 1 1 2 2.0 3) 1 5) #(1 2))
(expect (vector-delete-neighbor-dups = '#()) #())
(expect (let* ((v (vector 1 1 1 2 2 3 3)) (end (vector-delete-neighbor-dups! = v 1 6)))
          (list end v))
        (4 #(1 1 2 3 2 3 3)))

;;; Selection

(expect (map (lambda (v) (vector-find-median < v 'none)) '(#() #(4) #(9 1 4) #(9 1 4 7)))
        (none 4 4 11/2))
(expect (vector-find-median < (tabulate 100 (lambda (i) (modulo (* i 37) 100))) #f list) (49 50))
(expect (let* ((v (vector 9 1 4 7)) (median (vector-find-median! < v #f list))) (list median v))
        ((4 7) #(1 4 7 9)))
(expect (list (vector-find-median! < (vector) 0) (vector-find-median! < (vector 2 1) 0))
        (0 3/2))
(expect (list (vector-select! < (vector 5 3 4) 0) (vector-select! < (vector 0 9 7 8 1) 1 1 4))
        (3 8))
(expect (changed '#(9 5 4 0) (lambda (v) (vector-separate! < v 1 1 3))) #(9 4 5 0))
(expect (changed '#(1) (lambda (v) (vector-separate! < v 1))) #(1))

(define (keys xs) (vector-map car xs))

(expect (failures (lambda (xs sorted)
                    (let ((rank (quotient (vector-length xs) 2)))
                      (= (car (vector-select! key<? xs rank)) (car (vector-ref sorted rank))))))
        0)
(expect (failures (lambda (xs sorted)
                    (let ((count (quotient (vector-length xs) 3)))
                      (vector-separate! key<? xs count)
                      (vector-sort! key<? xs 0 count)
                      (vector-sort! key<? xs count)
                      (equal? (keys xs) (keys sorted)))))
        0)

;; An ordering that settles the values only as it is asked, always to make the pivot a small one.
(define (comparisons-to-select size)
  (let ((value (make-vector size size)) (settled 0) (suspect #f) (comparisons 0))
    (define (open? x) (= (vector-ref value x) size))
    (define (less? x y)
      (set! comparisons (+ comparisons 1))
      (when (and (open? x) (open? y))
        (vector-set! value (if (eqv? x suspect) x y) settled)
        (set! settled (+ settled 1)))
      (cond ((open? x) (set! suspect x)) ((open? y) (set! suspect y)))
      (< (vector-ref value x) (vector-ref value y)))
    (vector-select! less? (tabulate size values) (quotient size 2))
    comparisons))

(expect (< (comparisons-to-select 3000) (* 30 3000)) #t)

;; An ordering that is not one still gives a permutation.
(expect (map (lambda (less?)
               (let ((v (tabulate 50 values)))
                 (vector-select! less? v 20)
                 (vector-sort! less? v)
                 (equal? (vector-sort < v) (tabulate 50 values))))
             (list (lambda (a b) #t) (lambda (a b) (odd? (+ a b)))))
        (#t #t))

;;; Misuse

(expect-blame (list-sorted? < '(1 . 2)))
(expect-blame (vector-sorted? < '#(1) 2))
(expect-blame (list-stable-sort '(1) <))
(expect-blame (list-sort! < '#(1)))
(expect-blame (list-stable-sort! < 1))
(expect-blame (vector-sort < '(1)))
(expect-blame (vector-stable-sort 1 '#(1)))
(expect-blame (vector-sort! < (vector 1) 1 0))
(expect-blame (vector-stable-sort! < (vector 1) -1))
(expect-blame (list-merge < '() 1))
(expect-blame (list-merge! 1 '() '()))
(expect-blame (vector-merge < '#(1) '#(2) 0 1 0 2))
(expect-blame (vector-merge < '#() '#() 0 0 0 0 0))
(expect-blame (vector-merge! < (vector 0) '#(1) '#(2)))
(expect-blame (list-delete-neighbor-dups = 1))
(expect-blame (vector-delete-neighbor-dups! = (vector) 1))
(expect-blame (vector-find-median < '(1) 0))
(expect-blame (vector-find-median! < (vector) 0 0))
(expect-blame (vector-select! < (vector 1 2) 1 1))
(expect-blame (vector-separate! < (vector 1) 2))
(let ((v (vector 1 2 3))) (expect-blame (vector-merge! < v v '#(0) 1 1 2)))
(let ((items (list 1 2))) (expect-blame (list-merge! < items items)))
(report)
