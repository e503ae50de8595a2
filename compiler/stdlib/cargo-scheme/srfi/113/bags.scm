;;; What only bags have.

(define-variants ((bag-sum (target copy)) (bag-sum! (target values))) who
  ((b . more)
   (merge-all! who (target (checked-bag who b)) (map (lambda (x) (checked-bag who x)) more)
               + #t #t)))

(define-variants ((bag-product (target copy)) (bag-product! (target values))) who
  ((n b)
   (check-natural who n)
   (let ((b (target (checked-bag who b))))
     (set-contents! b (sift (lambda (entry) (recounted entry (* n (cdr entry)))) (contents b))))))

;;; Counts

(define (bag-unique-size b)
  (dictionary-size (contents (checked-bag 'bag-unique-size b))))

(define (bag-element-count b x)
  (let ((entry (look-up 'bag-element-count (contents (checked-bag 'bag-element-count b)) x)))
    (if entry (cdr entry) 0)))

(define-variants ((bag-increment! (signed +)) (bag-decrement! (signed -))) who
  ((b x count)
   (check-integer who count)
   (adjust! who (checked-bag who b) x (signed count))))

(define (fold-counts who combine seed b)
  (fold-entries (lambda (entry state) (combine (car entry) (cdr entry) state))
                seed
                (contents (checked-bag who b))))

(define (bag-fold-unique combine seed b)
  (check-procedure 'bag-fold-unique combine)
  (fold-counts 'bag-fold-unique combine seed b))

(define (bag-for-each-unique visit b)
  (check-procedure 'bag-for-each-unique visit)
  (fold-counts 'bag-for-each-unique (lambda (x n nothing) (visit x n) nothing) (if #f #f) b))

;;; Conversions

(define (bag->set b)
  (let ((counts (contents (checked-bag 'bag->set b))))
    (make-collection #f (sift (lambda (entry) (recounted entry 1)) counts) #f)))

(define (set->bag s)
  (make-collection #t (contents (checked-set 'set->bag s)) #f))

(define (set->bag! b s)
  (merge! 'set->bag! (checked-bag 'set->bag! b) (checked-set 'set->bag! s) + #t #t))

(define (bag->alist b)
  (reverse (fold-counts 'bag->alist (lambda (x n rest) (cons (cons x n) rest)) '() b)))

(define (alist->bag comparator alist)
  (check-list 'alist->bag alist)
  (let ((b (empty 'alist->bag #t comparator)))
    (for-each (lambda (pair)
                (unless (pair? pair) (wrong-type 'alist->bag "a list of pairs" alist))
                (check-natural 'alist->bag (cdr pair))
                (adjust! 'alist->bag b (car pair) (cdr pair)))
              alist)
    b))
