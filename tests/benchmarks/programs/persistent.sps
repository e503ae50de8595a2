#!r6rs
;;; Persistent maps and heaps, each ordered by a procedure such as `<` that it is given.

(import (rnrs) (workload common))

;;; Maps, as trees in which the heights of two siblings differ by one at most

(define-record-type node (fields key value left right height))
(define-record-type ordered (fields less? root))

(define (height tree)
  (if tree (node-height tree) 0))

(define (branch key value left right)
  (make-node key value left right (+ 1 (max (height left) (height right)))))

(define (with-children tree left right)
  (branch (node-key tree) (node-value tree) left right))

;; The entry of `top` over two trees, whose heights differ by two at most.
(define (balance top left right)
  (cond ((> (height left) (+ (height right) 1))
         (let ((outer (node-left left)) (inner (node-right left)))
           (if (>= (height outer) (height inner))
               (with-children left outer (with-children top inner right))
               (with-children inner
                              (with-children left outer (node-left inner))
                              (with-children top (node-right inner) right)))))
        ((> (height right) (+ (height left) 1))
         (let ((inner (node-left right)) (outer (node-right right)))
           (if (>= (height outer) (height inner))
               (with-children right (with-children top left inner) outer)
               (with-children inner
                              (with-children top left (node-left inner))
                              (with-children right (node-right inner) outer)))))
        (else (with-children top left right))))

(define (map-search table key found missing)
  (let ((less? (ordered-less? table)))
    (let descend ((tree (ordered-root table)))
      (cond ((not tree) (missing))
            ((less? key (node-key tree)) (descend (node-left tree)))
            ((less? (node-key tree) key) (descend (node-right tree)))
            (else (found (node-value tree)))))))

(define (map-ref table key . default)
  (map-search table key values
              (lambda () (if (pair? default) (car default) (error 'map-ref "no such key" key)))))

;; Puts what `change` makes of the subtree at `key`, which may be empty, in its place.
(define (map-alter table key change)
  (let ((less? (ordered-less? table)))
    (define (descend tree)
      (cond ((not tree) (change #f))
            ((less? key (node-key tree))
             (balance tree (descend (node-left tree)) (node-right tree)))
            ((less? (node-key tree) key)
             (balance tree (node-left tree) (descend (node-right tree))))
            (else (change tree))))
    (make-ordered less? (descend (ordered-root table)))))

(define (map-update table key update default)
  (map-alter table key
             (lambda (tree)
               (if tree
                   (branch key (update (node-value tree)) (node-left tree) (node-right tree))
                   (branch key (update default) #f #f)))))

(define (split-least tree)
  (if (node-left tree)
      (let-values (((least others) (split-least (node-left tree))))
        (values least (balance tree others (node-right tree))))
      (values tree (node-right tree))))

(define (map-delete table key)
  (map-alter table key
             (lambda (tree)
               (if (and tree (node-right tree))
                   (let-values (((least others) (split-least (node-right tree))))
                     (balance least (node-left tree) others))
                   (and tree (node-left tree))))))

(define (map-fold combine seed table)
  (let walk ((tree (ordered-root table)) (seed seed))
    (if tree
        (walk (node-right tree)
              (combine (node-key tree) (node-value tree) (walk (node-left tree) seed)))
        seed)))

;;; Pairing heaps: the least item, and then a list of heaps

(define (meld less? a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((less? (car b) (car a)) (cons* (car b) a (cdr b)))
        (else (cons* (car a) b (cdr a)))))

(define (meld-all less? heaps)
  (cond ((null? heaps) '())
        ((null? (cdr heaps)) (car heaps))
        (else (meld less? (meld less? (car heaps) (cadr heaps)) (meld-all less? (cddr heaps))))))

(define (heap-sort less? items)
  (do ((heap (fold-left (lambda (heap item) (meld less? heap (list item))) '() items)
             (meld-all less? (cdr heap)))
       (sorted '() (cons (car heap) sorted)))
      ((null? heap) (reverse sorted))))

;;; The work

(define (comparing key less?)
  (lambda (a b) (less? (key a) (key b))))

(define (exercise less? keys)
  (let* ((counts (fold-left (lambda (table key) (map-update table key (lambda (n) (+ n 1)) 0))
                            (make-ordered less? #f)
                            keys))
         (thinned (fold-left map-delete counts (list-tail keys (div (length keys) 2))))
         (entries (map-fold (lambda (key count others) (cons (cons key count) others)) '() counts)))
    (list (fold-left (lambda (sum key) (mix sum (map-ref thinned key 0))) 0 (heap-sort less? keys))
          (fold-left mix 0 (map cdr (heap-sort (comparing cdr >) entries))))))

(define random (make-random 27))
(define integers (tabulate 30000 (lambda (i) (random 15000))))
(define reals (tabulate 8000 (lambda (i) (/ (random 4000) 8.))))
(define words (tabulate 8000 (lambda (i) (substring (random-word random) 0 3))))

(run-rounds (lambda () (map exercise (list < > string<?) (list integers reals words))))
