(import (scheme base) (srfi 146) (srfi 146 hash) (srfi 128) (only (srfi 1) filter iota)
        (only (srfi 132) list-sort) (check) (blame))

(define default (make-default-comparator))
(define (m . items) (apply mapping default items))
(define (h . items) (apply hashmap default items))
(define abc (m 2 'b 1 'a 3 'c))

(define (shown x)
  (cond ((mapping? x) (mapping->alist x))
        ((hashmap? x) (list-sort (lambda (a b) (< (car a) (car b))) (hashmap->alist x)))
        (else x)))

(define-syntax expect-entries
  (syntax-rules ()
    ((_ expression value ...)
     (expect (let-values ((results expression)) (apply values (map shown results))) value ...))))

(define (odd-key? key value) (odd? key))
(define (none) 'none)

;;; Constructors and accessors

(expect (list (mapping? abc) (mapping? (h)) (hashmap? abc) (hashmap? (h))) (#t #f #f #t))
(expect-entries (values (m 1 'a 1 'b) (h 1 'a 1 'b)) ((1 . a)) ((1 . a)))
(expect-entries (mapping-unfold zero? (lambda (n) (values n (- n))) (lambda (n) (- n 1)) 2 default)
                ((1 . -1) (2 . -2)))
(expect-entries (alist->mapping/ordered! (m 1 'a) '((1 . x) (2 . y))) ((1 . a) (2 . y)))
(expect (list (mapping-ref abc 1) (mapping-ref abc 0 none) (mapping-ref abc 1 none list))
        (a none (a)))
(expect (list (hashmap-ref/default (h 1 #f) 1 0) (hashmap-contains? (h 1 #f) 1)) (#f #t))
(expect (list (mapping-disjoint? abc (m 4 0)) (hashmap-disjoint? (h 1 1) (h 1 2))) (#t #f))

;; No pair that a program can change is shared.
(expect-entries (let* ((alist (list (cons 1 'a))) (one (alist->mapping default alist)))
                  (set-cdr! (car alist) 'x)
                  (set-cdr! (car (mapping->alist one)) 'y)
                  one)
                ((1 . a)))

;;; Updaters

(expect-entries (mapping-adjoin (m 1 'a) 1 'x 2 'y 2 'z) ((1 . a) (2 . y)))
(expect-entries (hashmap-set (h 1 'a) 1 'x 2 'y 2 'z) ((1 . x) (2 . z)))
(expect-entries (values (mapping-replace (m 1 'a) 1.0 'x) (mapping-replace (m) 1 'x))
                ((1.0 . x)) ())
(expect-entries (mapping-delete abc 1 3 4) ((2 . b)))
(expect-entries (hashmap-intern (h) 1 none) ((1 . none)) none)
(expect-entries (mapping-intern (m 1 'a) 1 none) ((1 . a)) a)
(expect-entries (mapping-update (m 1 2) 1 - none square) ((1 . -4)))
(expect-entries (hashmap-update!/default (h) 1 - 5) ((1 . -5)))
(expect-entries (mapping-pop abc) ((2 . b) (3 . c)) 1 a)
(expect (hashmap-pop (h) none) none)
(expect-entries (mapping-search (m) 1 (lambda (insert ignore) (insert 'a 'r)) list) ((1 . a)) r)
(expect-entries (mapping-search abc 1 list (lambda (key value update remove) (update 9 value key)))
                ((2 . b) (3 . c) (9 . a)) 1)
(expect-entries (hashmap-search (h 1 'a) 1 list (lambda (key value update remove) (remove value)))
                () a)

;;; Traversals

(expect (mapping-find odd-key? abc none) 1 a)
(expect (list (mapping-count odd-key? abc) (mapping-any? cons abc) (mapping-every? odd-key? abc))
        (2 #t #f))
(expect (mapping-entries abc) (1 2 3) (a b c))
(expect (effects (mapping-for-each (lambda (key value) (note key)) abc)) (1 2 3))
(expect (mapping-fold (lambda (key value rest) (cons key rest)) '() abc) (3 2 1))
(expect (mapping-fold/reverse (lambda (key value rest) (cons key rest)) '() abc) (1 2 3))
(expect-entries (mapping-map (lambda (key value) (values (- key) key)) default (m 1 0 2 0))
                ((-2 . 2) (-1 . 1)))
(expect-entries (hashmap-partition odd-key? (h 1 'a 2 'b)) ((1 . a)) ((2 . b)))

;;; Comparisons and set operations

(expect (map (lambda (related?) (related? default (m) (m 1 'a) abc))
             (list mapping=? mapping<? mapping<=? mapping>? mapping>=?))
        (#f #t #t #f #f))
(expect (hashmap<=? default (h 1 'x) (h 1 'a 2 'b)) #f)
(expect (mapping=? default (m) (mapping (make-equal-comparator))) #f)
(expect-entries (mapping-union (m 2 'x) (mapping (make-comparator real? = > #f) 1 'a 2 'b 3 'c))
                ((1 . a) (2 . x) (3 . c)))
(expect-entries (hashmap-intersection (h 1 'a 2 'b) (h 2 'x)) ((2 . b)))
(expect (map (lambda (other) (<? mapping-comparator (m 1 'b) other))
             (list (m) (m 1 'a) (m 1 'b) (m 1 'c) (m 1 'b 2 'a) (m 2 'a)))
        (#f #f #f #t #t #t))
(expect (hashmap-ref (h (h 1 2 3 4) 'found (m 1 2) 'other) (h 3 4 1 2)) found)

;;; Order

(expect (mapping-min-entry abc) 1 a)
(expect (list (mapping-max-key abc) (mapping-max-value abc)) (3 c))
(expect (map (lambda (key) (mapping-key-predecessor abc key none)) '(1 2 2.5 9)) (none 1 2 3))
(expect (map (lambda (key) (mapping-key-successor abc key none)) '(0 1.5 2 3)) (1 2 3 none))
(expect (let-values ((parts (mapping-split abc 2))) (map mapping-keys parts))
        ((1) (1 2) (2) (2 3) (3)))
(expect (map (lambda (range) (mapping-keys (range abc 2.5)))
             (list mapping-range< mapping-range<= mapping-range= mapping-range>= mapping-range>))
        ((1 2) (1 2) () (3) (3)))
(expect (mapping-keys (mapping-catenate default abc 4 'd (m 5 'e))) (1 2 3 4 5))
(expect (mapping-keys (mapping-catenate! (m) 0 'z abc)) (0 1 2 3))

;;; Many changes, against a model: a vector that says which keys there are

(define key-count 200)
(define state 1)

(define (random n)
  (set! state (modulo (* state 16807) 2147483647))
  (modulo state n))

(define (agrees-with-model? empty set delete size operations)
  (define (agrees? d model)
    (let ((keys (filter (lambda (key) (vector-ref model key)) (iota key-count))))
      (and (equal? (map car (shown d)) keys)
           (= (size d) (length keys))
           (= (size (apply delete d keys)) 0))))
  (define (random-changes count)
    (let ((model (make-vector key-count #f)))
      (do ((left count (- left 1))
           (d empty (let ((key (random key-count)) (add? (> (random 3) 0)))
                      (vector-set! model key add?)
                      (if add? (set d key 0) (delete d key)))))
          ((= left 0) (values d model)))))
  (let loop ((round 0))
    (let*-values (((a in-a) (random-changes (random 400))) ((b in-b) (random-changes round)))
      (or (> round 400)
          (and (not (memq #f (map (lambda (operation rule)
                                    (agrees? (operation a b) (vector-map rule in-a in-b)))
                                  operations
                                  (list (lambda (x y) (or x y))
                                        (lambda (x y) (and x y))
                                        (lambda (x y) (and x (not y)))
                                        (lambda (x y) (not (eq? x y)))))))
               (agrees? a in-a)
               (loop (+ (* 2 round) 1)))))))

(expect (agrees-with-model? (m) mapping-set mapping-delete mapping-size
                            (list mapping-union mapping-intersection mapping-difference
                                  mapping-xor))
        #t)

;; Hashes that are good, that collide, that differ only in high bits, and that are huge.
(expect (map (lambda (hash)
               (agrees-with-model? (hashmap (make-comparator integer? = #f hash))
                                   hashmap-set hashmap-delete hashmap-size
                                   (list hashmap-union hashmap-intersection hashmap-difference
                                         hashmap-xor)))
             (list default-hash
                   (lambda (n) (modulo n 37))
                   (lambda (n) (* n (expt 2 36)))
                   (lambda (n) (- (expt n 20)))))
        (#t #t #t #t))

;; Keys that come in order leave the tree shallow.
(expect (let* ((counted (make-comparator real? = (lambda (a b) (note (< a b))) #f))
               (big (do ((n 0 (+ n 1)) (big (mapping counted) (mapping-set big n n)))
                        ((= n 1000) big))))
          (< (length (effects (mapping-ref big 999))) 25))
        #t)

;;; Misuse

(expect-blame (mapping default 1))
(expect-blame (mapping (make-comparator real? = #f abs)))
(expect-blame (hashmap (make-comparator real? = < #f)))
(expect-blame (hashmap (make-comparator real? = #f abs) 1.5 0))
(expect-blame (mapping-set! (mapping (make-comparator real? = < #f)) 'a 1))
(expect-blame (mapping-ref abc 0))
(expect-blame (hashmap-ref abc 1))
(expect-blame (hashmap-update! (h) 1 -))
(expect-blame (mapping-pop (m)))
(expect-blame (mapping-min-key (m)))
(expect-blame (mapping-union abc (h)))
(expect-blame (mapping-delete-all abc '(1 . 2)))
(expect-blame (alist->hashmap default '(1)))
(expect-blame (mapping-catenate default abc 3 'x (m)))
(expect-blame (mapping-range<! 1 2))
(report)
