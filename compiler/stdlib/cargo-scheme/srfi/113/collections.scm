;;; The one type behind sets and bags. A set is a bag whose counts are all 1.

;; `total` is the sum of the counts, or #f until it is next asked for.
(define-record-type (set-or-bag make-collection collection?)
  (sealed #t)
  (opaque #t)
  (fields (immutable counted? counted?)
          (mutable contents contents store-contents!)
          (mutable total known-total set-total!)))

(define (set? x) (and (collection? x) (not (counted? x))))
(define (bag? x) (and (collection? x) (counted? x)))

(define (checked-set who x) (if (set? x) x (wrong-type who "a set" x)))
(define (checked-bag who x) (if (bag? x) x (wrong-type who "a bag" x)))

(define (empty who bag? comparator)
  (check-comparator who comparator)
  (make-collection bag?
                   (if (and (comparator-ordered? comparator) (not (hash-function-for comparator)))
                       (empty-ordered who comparator)
                       (empty-hashed who comparator))
                   0))

(define (copy c)
  (make-collection (counted? c) (contents c) (known-total c)))

(define (size c)
  (cond ((not (counted? c)) (dictionary-size (contents c)))
        ((known-total c))
        (else (set-total! c (fold-entries (lambda (entry sum) (+ sum (cdr entry))) 0 (contents c)))
              (known-total c))))

;; The contents of `other`, for use with those of `c`. The comparators need not be one object,
;; since each call of `make-default-comparator` makes another.
(define (contents-beside who c other)
  (unless (eq? (key-equality (contents c)) (key-equality (contents other)))
    (wrong-type who "elements that are compared in the same way" other))
  (conformed who (contents c) (contents other)))

;;; Changes, which return the collection

(define (set-contents! c dictionary)
  (store-contents! c dictionary)
  (set-total! c #f)
  c)

;; An entry with the element of `entry`, or #f if the count is not positive.
(define (recounted entry count)
  (cond ((eqv? count (cdr entry)) entry)
        ((> count 0) (cons (car entry) count))
        (else #f)))

;; Adds `amount`, which may be negative, to the count of `x`.
(define (adjust! who c x amount)
  (define (change old)
    (let* ((before (if old (cdr old) 0))
           (sum (+ before amount))
           (after (cond ((<= sum 0) 0) ((counted? c) sum) (else 1))))
      (when (known-total c) (set-total! c (+ (known-total c) (- after before))))
      (if old (recounted old after) (and (> after 0) (cons x after)))))
  (when (> amount 0) (check-key who (contents c) x))
  (store-contents! c (alter who (contents c) x change))
  c)

(define (adjust-all! who c items amount)
  (check-list who items)
  (for-each (lambda (x) (adjust! who c x amount)) items)
  c)

;; Gives `c` the count (combine its-count other-count) for each element that both have. The flags
;; say whether to keep the elements that only `c` has, and those that only `other` has.
(define (merge! who c other combine keep-own? keep-other?)
  (set-contents! c (merge (contents c)
                          (contents-beside who c other)
                          (lambda (a b) (recounted a (combine (cdr a) (cdr b))))
                          keep-own?
                          keep-other?)))

;;; Definitions for both. In their clauses, (take x) is x, checked to be a set or a bag.

(define-syntax define-both
  (syntax-rules ()
    ((_ (for-set for-bag) (who take) . clauses)
     (define-variants ((for-set (take (lambda (x) (checked-set who x))))
                       (for-bag (take (lambda (x) (checked-bag who x)))))
       who . clauses))))

;; For the names without `!`, `take` gives a copy.
(define-syntax define-updaters
  (syntax-rules ()
    ((_ (for-set for-set! for-bag for-bag!) (who take) . clauses)
     (begin (define-variants ((for-set (take (lambda (x) (copy (checked-set who x)))))
                              (for-bag (take (lambda (x) (copy (checked-bag who x))))))
              who . clauses)
            (define-both (for-set! for-bag!) (who take) . clauses)))))
