;;; What sets and bags have in common.

;;; Constructors

(define-variants ((set (bag? #f)) (bag (bag? #t))) who
  ((comparator . items) (adjust-all! who (empty who bag? comparator) items 1)))

(define-variants ((list->set (bag? #f)) (list->bag (bag? #t))) who
  ((comparator items) (adjust-all! who (empty who bag? comparator) items 1)))

(define-both (list->set! list->bag!) (who take)
  ((c items) (adjust-all! who (take c) items 1)))

(define (unfold! who c stop? element-of next seed)
  (check-procedure who stop?)
  (check-procedure who element-of)
  (check-procedure who next)
  (do ((seed seed (next seed))) ((stop? seed) c)
    (adjust! who c (element-of seed) 1)))

;; The SRFI has the comparator first, and a later note on it has it last.
(define-variants ((set-unfold (bag? #f)) (bag-unfold (bag? #t))) who
  ((first second third fourth fifth)
   (if (procedure? first)
       (unfold! who (empty who bag? fifth) first second third fourth)
       (unfold! who (empty who bag? first) second third fourth fifth))))

(define-both (set-copy bag-copy) (who take)
  ((c) (copy (take c))))

;;; Predicates and accessors

(define-both (set-contains? bag-contains?) (who take)
  ((c x) (and (look-up who (contents (take c)) x) #t)))

(define-both (set-empty? bag-empty?) (who take)
  ((c) (not (root (contents (take c))))))

(define-both (set-disjoint? bag-disjoint?) (who take)
  ((a b) (disjoint? who (contents (take a)) (contents-beside who (take a) (take b)))))

(define-both (set-member bag-member) (who take)
  ((c x default)
   (let ((entry (look-up who (contents (take c)) x)))
     (if entry (car entry) default))))

(define-both (set-element-comparator bag-element-comparator) (who take)
  ((c) (dictionary-comparator (contents (take c)))))

;;; Updaters

(define-updaters (set-adjoin set-adjoin! bag-adjoin bag-adjoin!) (who take)
  ((c x) (adjust! who (take c) x 1))
  ((c . items) (adjust-all! who (take c) items 1)))

(define (replace! who c x)
  (store-contents! c (alter who (contents c) x (lambda (old) (and old (cons x (cdr old))))))
  c)

(define-updaters (set-replace set-replace! bag-replace bag-replace!) (who take)
  ((c x) (replace! who (take c) x)))

(define-updaters (set-delete set-delete! bag-delete bag-delete!) (who take)
  ((c x) (adjust! who (take c) x -1))
  ((c . items) (adjust-all! who (take c) items -1)))

(define-updaters (set-delete-all set-delete-all! bag-delete-all bag-delete-all!) (who take)
  ((c items) (adjust-all! who (take c) items -1)))

(define-both (set-search! bag-search!) (who take)
  ((c x failure success)
   (check-procedure who failure)
   (check-procedure who success)
   (let ((entry (look-up who (contents (take c)) x)))
     (if entry
         (success (car entry)
                  (lambda (new result)
                    (check-key who (contents c) new)
                    (adjust! who c x -1)
                    (adjust! who c new 1)
                    (values (replace! who c new) result))
                  (lambda (result) (values (adjust! who c x -1) result)))
         (failure (lambda (result) (values (adjust! who c x 1) result))
                  (lambda (result) (values c result)))))))

;;; Searches, which test each distinct element once

(define (find-element who matches? wanted? c)
  (check-procedure who matches?)
  (find-entry (lambda (entry) (if (matches? (car entry)) wanted? (not wanted?))) (contents c)))

(define-both (set-size bag-size) (who take)
  ((c) (size (take c))))

(define-both (set-find bag-find) (who take)
  ((matches? c failure)
   (check-procedure who failure)
   (let ((entry (find-element who matches? #t (take c))))
     (if entry (car entry) (failure)))))

(define-both (set-any? bag-any?) (who take)
  ((matches? c) (and (find-element who matches? #t (take c)) #t)))

(define-both (set-every? bag-every?) (who take)
  ((matches? c) (not (find-element who matches? #f (take c)))))

(define-both (set-count bag-count) (who take)
  ((matches? c)
   (check-procedure who matches?)
   (fold-entries (lambda (entry sum) (if (matches? (car entry)) (+ sum (cdr entry)) sum))
                 0
                 (contents (take c)))))

(define (select! who matches? wanted? c)
  (define (change entry)
    (and (if (matches? (car entry)) wanted? (not wanted?)) entry))
  (check-procedure who matches?)
  (set-contents! c (sift change (contents c))))

(define-updaters (set-filter set-filter! bag-filter bag-filter!) (who take)
  ((matches? c) (select! who matches? #t (take c))))

(define-updaters (set-remove set-remove! bag-remove bag-remove!) (who take)
  ((matches? c) (select! who matches? #f (take c))))

(define-updaters (set-partition set-partition! bag-partition bag-partition!) (who take)
  ((matches? c)
   (let* ((rest (copy (take c)))
          (kept (select! who matches? #t (take c))))
     (values kept (set-contents! rest (difference (contents rest) (contents kept)))))))

;;; Traversals, which visit an element as often as it occurs

(define (fold-elements combine seed c)
  (fold-entries (lambda (entry state)
                  (do ((left (cdr entry) (- left 1)) (state state (combine (car entry) state)))
                      ((eqv? left 0) state)))
                seed
                (contents c)))

(define-both (set-fold bag-fold) (who take)
  ((combine seed c)
   (check-procedure who combine)
   (fold-elements combine seed (take c))))

(define-both (set-for-each bag-for-each) (who take)
  ((visit c)
   (check-procedure who visit)
   (fold-elements (lambda (x nothing) (visit x) nothing) (if #f #f) (take c))))

(define-both (set->list bag->list) (who take)
  ((c) (reverse (fold-elements cons '() (take c)))))

(define (map-elements who comparator f c)
  (check-procedure who f)
  (fold-elements (lambda (x result) (adjust! who result (f x) 1))
                 (empty who (counted? c) comparator)
                 c))

;; The comparator may come first or second.
(define-both (set-map bag-map) (who take)
  ((first second c)
   (if (procedure? first)
       (map-elements who second first (take c))
       (map-elements who first second (take c)))))

;;; Subsets

(define (within? who sizes-fit? a b)
  (let ((others (contents-beside who a b)))
    (and (sizes-fit? (size a) (size b)) (included? who <= (contents a) others))))

(define-syntax define-comparison
  (syntax-rules ()
    ((_ names sizes-fit? arrange)
     (define-both names (who take)
       ((c . more)
        (chained? (lambda (a b) (within? who sizes-fit? a b))
                  (arrange (map take (cons c more)))))))))

(define-comparison (set=? bag=?) = values)
(define-comparison (set<? bag<?) < values)
(define-comparison (set>? bag>?) < reverse)
(define-comparison (set<=? bag<=?) <= values)
(define-comparison (set>=? bag>=?) <= reverse)

;;; Set operations

;; `c` may be among the others, so they are copied before it changes.
(define (merge-all! who c others combine keep-own? keep-other?)
  (for-each (lambda (other) (merge! who c other combine keep-own? keep-other?)) (map copy others))
  c)

(define-updaters (set-union set-union! bag-union bag-union!) (who take)
  ((c . more) (merge-all! who (take c) (map take more) max #t #t)))

(define-updaters (set-intersection set-intersection! bag-intersection bag-intersection!) (who take)
  ((c . more) (merge-all! who (take c) (map take more) min #f #f)))

(define-updaters (set-difference set-difference! bag-difference bag-difference!) (who take)
  ((c . more) (merge-all! who (take c) (map take more) - #t #f)))

(define-updaters (set-xor set-xor! bag-xor bag-xor!) (who take)
  ((a b) (merge! who (take a) (take b) (lambda (m n) (abs (- m n))) #t #t)))

;;; Comparators

(define (collection-comparator who member? checked)
  (make-comparator member?
                   (lambda (a b) (within? who = (checked who a) (checked who b)))
                   #f
                   (lambda (c) (hash-entries who (contents (checked who c)) values))))

(define set-comparator (collection-comparator 'set-comparator set? checked-set))
(define bag-comparator (collection-comparator 'bag-comparator bag? checked-bag))

(comparator-register-default! set-comparator)
(comparator-register-default! bag-comparator)
