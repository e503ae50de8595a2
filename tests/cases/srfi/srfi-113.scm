(import (scheme base) (scheme char) (srfi 113) (srfi 128) (only (srfi 132) list-sort)
        (check) (blame))

(define default (make-default-comparator))
(define ordered (make-comparator real? = < #f))
(define words (make-comparator string? string-ci=? #f #f))

(define (s . items) (list->set default items))
(define (b . items) (list->bag default items))

(define (sorted c)
  (list-sort < (if (set? c) (set->list c) (bag->list c))))

(define-syntax expect-elements
  (syntax-rules ()
    ((_ expression value ...)
     (expect (let-values ((results expression))
               (apply values (map (lambda (x) (if (or (set? x) (bag? x)) (sorted x) x)) results)))
             value ...))))

(define (next n) (- n 1))
(define (half n) (quotient n 2))

;;; Constructors and accessors

(expect (list (set? (s)) (set? (b)) (bag? (s)) (bag? (b)) (set? '())) (#t #f #f #t #f))
(expect-elements (set default 2 1 2 1.0) (1 2))
(expect-elements (bag ordered 2 1 2) (1 2 2))
(expect-elements (set-unfold default zero? half next 3) (0 1))
(expect-elements (bag-unfold zero? half next 3 default) (0 1 1))
(expect-elements (list->bag! (b 1) '(1 2)) (1 1 2))
(expect (set-member (set words "Key") "kEY" #f) "Key")
(expect (set-member (s 1) 2 'none) none)
(expect (set-size (set (make-eq-comparator) (list 1) (list 1))) 2)
(expect (list (set-contains? (s #f) #f) (set-empty? (s)) (bag-empty? (b 1))) (#t #t #f))
(expect (list (set-disjoint? (s 1 2) (s 3)) (bag-disjoint? (b 1) (b 2 1))) (#t #f))
(expect (eq? (bag-element-comparator (b)) default) #t)

;;; Updaters

(expect-elements (let ((old (s 1))) (values (set-adjoin old 2 1) (set-delete old 1) old))
                 (1 2) () (1))
(expect-elements (let ((old (b 1))) (values (bag-adjoin! (bag-copy old) 1) old)) (1 1) (1))
(expect-elements (set-replace (s 1 2) 2.0) (1 2.0))
(expect-elements (set-replace! (s 1) 2) (1))
(expect-elements (bag-delete (b 1 1 2) 1 3) (1 2))
(expect-elements (set-delete-all! (s 1 2 3) '(1 3 4)) (2))
(expect-elements (set-search! (s 1) 2 (lambda (insert ignore) (insert 'r)) list) (1 2) r)
(expect-elements (set-search! (s 1) 2 (lambda (insert ignore) (ignore 'r)) list) (1) r)
(expect-elements (set-search! (s 1) 1 list (lambda (x update remove) (update 5 x))) (5) 1)
(expect-elements (bag-search! (b 1 1) 1 list (lambda (x update remove) (remove x))) (1) 1)

;;; Traversals

(expect (list (set-find even? (s 1 2) list) (set-find even? (s 1) list)) (2 ()))
(expect (list (bag-count odd? (b 1 1 2)) (set-any? values (s 1)) (set-every? odd? (s 1 2)))
        (2 #t #f))
(expect-elements (set-map default half (s 1 2 3)) (0 1))
(expect-elements (bag-map half default (b 2 2 3)) (1 1 1))
(expect (effects (bag-for-each note (b 7 7))) (7 7))
(expect (bag-fold + 0 (b 1 2 2)) 5)
(expect-elements (values (set-filter odd? (s 1 2)) (bag-remove! odd? (b 1 2 2))) (1) (2 2))
(expect-elements (bag-partition odd? (b 1 1 2)) (1 1) (2))
(expect-elements (set-partition! odd? (s 1 2 3)) (1 3) (2))

;;; Comparisons and set operations

(expect (map (lambda (related?) (related? (b 1) (b 1 1) (b 1 1 2)))
             (list bag=? bag<? bag<=? bag>? bag>=?))
        (#f #t #t #f #f))
(expect (list (set=? (s 1 2) (s 2 1)) (set>? (s 1 2) (s 1)) (set<? (s 1) (s 2 3)) (set<? (s)))
        (#t #t #f #t))
(expect (bag<=? (b 1 1) (b 1 2 3)) #f)
(expect-elements (set-union (s 1) (s 1.0 2) (set (make-default-comparator) 3)) (1 2 3))
(expect-elements (set-intersection (s 1 2 3) (s 2.0 3) (s 2)) (2))
(expect-elements (set-difference (s 1 2 3) (s 1) (s 3 4)) (2))
(expect-elements (set-xor! (s 1 2) (s 2 3)) (1 3))
(expect-elements (bag-union (b 1 1 2) (b 1 2 2 3)) (1 1 2 2 3))
(expect-elements (bag-intersection (b 1 1 2) (b 1 2 2 3)) (1 2))
(expect-elements (bag-difference (b 1 1 2) (b 1 2 2 3)) (1))
(expect-elements (bag-xor (b 1 1 2) (b 1 2 2 3)) (1 2 3))

;;; Bags

(expect-elements (let ((one (b 1))) (bag-sum! one one one)) (1 1 1))
(expect-elements (values (bag-product 2 (b 1 2)) (bag-product! 0 (b 1))) (1 1 2 2) ())
(expect (let ((many (bag-increment! (bag-sum (b 1) (b 2)) 1 (expt 10 20))))
          (list (bag-size many) (bag-unique-size many) (bag-size (bag-decrement! many 2 5))))
        (100000000000000000002 2 100000000000000000001))
(expect (list (bag-element-count (b 1 1) 1) (bag-element-count (b) 1)) (2 0))
(expect (bag-fold-unique list 'seed (b 7 7)) (7 2 seed))
(expect (effects (bag-for-each-unique (lambda (x n) (note (cons x n))) (b 7 7))) ((7 . 2)))
(expect-elements (values (bag->set (b 1 1)) (set->bag (s 1)) (set->bag! (b 1) (s 1 2)))
                 (1) (1) (1 1 2))
(expect (bag->alist (alist->bag default '((a . 2) (b . 0)))) ((a . 2)))

;;; Comparators

(expect (set-size (set set-comparator (s 1 2) (s 2 1) (s 1))) 2)
(expect (set-size (set bag-comparator (b 1 1) (b 1) (b 1 1))) 2)
(expect (set-size (s (s 1) (s 1) (b 1))) 2)

;;; Misuse

(expect-blame (set 1 2))
(expect-blame (set (make-comparator real? = #f #f)))
(expect-blame (set-adjoin! (set ordered) 'a))
(expect-blame (set-size (b)))
(expect-blame (set<? (s 1) (set ordered 1)))
(expect-blame (bag-union (b) (s)))
(expect-blame (set=? (s 1) (s 2) 3))
(expect-blame (list->set default '(1 . 2)))
(expect-blame (bag-filter! 1 (b)))
(expect-blame (bag-product -1 (b)))
(expect-blame (bag-increment! (b) 1 1.5))
(expect-blame (alist->bag default '(1)))
(report)
