;;; Combining and comparing sets.

(define (combine who operation trie sets)
  (do ((sets sets (cdr sets))
       (trie trie (operation trie (trie-of who (car sets)))))
      ((null? sets) (trie->char-set trie))))

(define (split who set others)
  (let ((trie (trie-of who set))
        (other (trie-of who (combine who %trie-union empty-trie others))))
    (values (trie->char-set (%trie-difference trie other))
            (trie->char-set (%trie-intersection trie other)))))

(define (char-set-union . sets) (combine 'char-set-union %trie-union empty-trie sets))
(define (char-set-xor . sets) (combine 'char-set-xor %trie-xor empty-trie sets))

(define (char-set-intersection . sets)
  (combine 'char-set-intersection %trie-intersection full-trie sets))

(define (complement who set) (combine who %trie-difference full-trie (list set)))
(define (char-set-complement set) (complement 'char-set-complement set))
(define (char-set-complement! set) (complement 'char-set-complement! set))

(define-syntax define-with-first
  (syntax-rules ()
    ((_ name operation)
     (define (name set . others) (combine 'name operation (trie-of 'name set) others)))))

(define-with-first char-set-difference %trie-difference)
(define-with-first char-set-difference! %trie-difference)
(define-with-first char-set-union! %trie-union)
(define-with-first char-set-intersection! %trie-intersection)
(define-with-first char-set-xor! %trie-xor)

(define (char-set-diff+intersection set . others)
  (split 'char-set-diff+intersection set others))

(define (char-set-diff+intersection! set other . others)
  (split 'char-set-diff+intersection! set (cons other others)))

;;; Comparisons

(define (chain who related? sets)
  (or (null? sets)
      (let loop ((trie (trie-of who (car sets))) (sets (cdr sets)) (holds? #t))
        (if (null? sets)
            holds?
            (let ((next (trie-of who (car sets))))
              (loop next (cdr sets) (and holds? (related? trie next))))))))

(define (char-set= . sets)
  (chain 'char-set= equal? sets))

(define (char-set<= . sets)
  (chain 'char-set<= (lambda (a b) (not (%trie-difference a b))) sets))

(define/optional (char-set-hash set (bound 0))
  (within-bound 'char-set-hash (equal-hash (trie-of 'char-set-hash set)) bound))
