;;; What mappings and hashmaps have in common. Each library defines `empty`, `checked`, and a
;;; `define-shared` that picks its own names. Nothing is changed in place, even by names with `!`.

;;; Arguments

(define (alternating->entries who items)
  (let loop ((rest items) (entries '()))
    (cond ((null? rest) (reverse entries))
          ((null? (cdr rest)) (wrong-type who "a value for each key" items))
          (else (loop (cddr rest) (cons (cons (car rest) (cadr rest)) entries))))))

(define (alist->entries who alist)
  (check-list who alist)
  (map (lambda (pair) (if (pair? pair) (copy-entry pair) (wrong-type who "a list of pairs" alist)))
       alist))

(define (copy-entry entry)
  (cons (car entry) (cdr entry)))

;; A procedure of a key and a value, as a procedure of an entry.
(define (on-entry who f)
  (check-procedure who f)
  (lambda (entry) (f (car entry) (cdr entry))))

(define (fold-list combine state items)
  (if (null? items) state (fold-list combine (combine state (car items)) (cdr items))))

;;; Constructors

(define (construct who comparator items)
  (adjoin-entries who (empty who comparator) (alternating->entries who items)))

(define (unfold who stop? entry-of next seed comparator)
  (check-procedure who stop?)
  (check-procedure who entry-of)
  (check-procedure who next)
  (let ((m (empty who comparator)))
    (let loop ((seed seed) (entries '()))
      (if (stop? seed)
          (adjoin-entries who m (reverse entries))
          (let-values (((key value) (entry-of seed)))
            (loop (next seed) (cons (cons key value) entries)))))))

(define (adjoin-alist who m alist)
  (adjoin-entries who m (alist->entries who alist)))

(define-shared (mapping hashmap) who
  ((comparator . items) (construct who comparator items)))

(define-shared (mapping-unfold hashmap-unfold) who
  ((stop? entry-of next seed comparator) (unfold who stop? entry-of next seed comparator)))

(define-shared (alist->mapping alist->hashmap) who
  ((comparator alist) (adjoin-alist who (empty who comparator) alist)))

(define-shared (alist->mapping! alist->hashmap!) who
  ((m alist) (adjoin-alist who (checked who m) alist)))

(define-shared (mapping-copy hashmap-copy) who
  ((m) (checked who m)))

;;; Predicates and accessors

(define-shared (mapping-contains? hashmap-contains?) who
  ((m key) (and (look-up who (checked who m) key) #t)))

(define-shared (mapping-empty? hashmap-empty?) who
  ((m) (not (root (checked who m)))))

(define-shared (mapping-disjoint? hashmap-disjoint?) who
  ((a b) (disjoint? who a (conformed who (checked who a) (checked who b)))))

(define-shared (mapping-key-comparator hashmap-key-comparator) who
  ((m) (dictionary-comparator (checked who m))))

(define (required who entry key)
  (if entry (cdr entry) (assertion-violation who "there is no such key" key)))

(define (outcome who entry failure success)
  (check-procedure who failure)
  (check-procedure who success)
  (if entry (success (cdr entry)) (failure)))

(define-shared (mapping-ref hashmap-ref) who
  ((m key) (required who (look-up who (checked who m) key) key))
  ((m key failure) (outcome who (look-up who (checked who m) key) failure values))
  ((m key failure success) (outcome who (look-up who (checked who m) key) failure success)))

(define-shared (mapping-ref/default hashmap-ref/default) who
  ((m key default)
   (let ((entry (look-up who (checked who m) key)))
     (if entry (cdr entry) default))))

;;; Updaters

;; An `alter` that may add the key.
(define (store who m key change)
  (check-key who (checked who m) key)
  (alter who m key change))

(define (put who m key value)
  (store who m key (lambda (old) (cons key value))))

(define (drop who m key)
  (alter who m key (lambda (old) #f)))

(define (drop-all who m keys)
  (check-list who keys)
  (fold-list (lambda (m key) (drop who m key)) (checked who m) keys))

(define-shared (mapping-adjoin mapping-adjoin! hashmap-adjoin hashmap-adjoin!) who
  ((m key value) (store who m key (lambda (old) (or old (cons key value)))))
  ((m . items) (adjoin-entries who (checked who m) (alternating->entries who items))))

(define-shared (mapping-set mapping-set! hashmap-set hashmap-set!) who
  ((m key value) (put who m key value))
  ((m . items)
   (fold-list (lambda (m entry) (put who m (car entry) (cdr entry)))
              (checked who m)
              (alternating->entries who items))))

(define-shared (mapping-replace mapping-replace! hashmap-replace hashmap-replace!) who
  ((m key value) (alter who (checked who m) key (lambda (old) (and old (cons key value))))))

(define-shared (mapping-delete mapping-delete! hashmap-delete hashmap-delete!) who
  ((m key) (drop who (checked who m) key))
  ((m . keys) (drop-all who m keys)))

(define-shared (mapping-delete-all mapping-delete-all! hashmap-delete-all hashmap-delete-all!) who
  ((m keys) (drop-all who m keys)))

(define-shared (mapping-intern mapping-intern! hashmap-intern hashmap-intern!) who
  ((m key failure)
   (check-procedure who failure)
   (let ((entry (look-up who (checked who m) key)))
     (if entry
         (values m (cdr entry))
         (let ((value (failure)))
           (values (put who m key value) value))))))

(define (update who m key f old-value)
  (check-procedure who f)
  (store who m key (lambda (old) (cons key (f (old-value old))))))

(define-shared (mapping-update mapping-update! hashmap-update hashmap-update!) who
  ((m key f) (update who m key f (lambda (old) (required who old key))))
  ((m key f failure) (update who m key f (lambda (old) (outcome who old failure values))))
  ((m key f failure success) (update who m key f (lambda (old) (outcome who old failure success)))))

(define-shared (mapping-update/default mapping-update!/default
                hashmap-update/default hashmap-update!/default)
  who
  ((m key f default) (update who m key f (lambda (old) (if old (cdr old) default)))))

(define (refuse-empty who m)
  (assertion-violation who "there are no keys in" m))

(define (pop who m failure)
  (check-procedure who failure)
  (let ((entry (find-entry values (checked who m))))
    (if entry (values (drop who m (car entry)) (car entry) (cdr entry)) (failure))))

(define-shared (mapping-pop mapping-pop! hashmap-pop hashmap-pop!) who
  ((m) (pop who m (lambda () (refuse-empty who m))))
  ((m failure) (pop who m failure)))

(define-shared (mapping-search mapping-search! hashmap-search hashmap-search!) who
  ((m key failure success)
   (check-procedure who failure)
   (check-procedure who success)
   (let ((entry (look-up who (checked who m) key)))
     (if entry
         (success (car entry)
                  (cdr entry)
                  (lambda (new-key value result)
                    (let ((others (if (eq? new-key (car entry)) m (drop who m key))))
                      (values (put who others new-key value) result)))
                  (lambda (result) (values (drop who m key) result)))
         (failure (lambda (value result) (values (put who m key value) result))
                  (lambda (result) (values m result)))))))

;;; Whole mappings

(define (list-entries view m)
  (reverse (fold-entries (lambda (entry rest) (cons (view entry) rest)) '() m)))

(define-shared (mapping-size hashmap-size) who
  ((m) (dictionary-size (checked who m))))

(define-shared (mapping-find hashmap-find) who
  ((matches? m failure)
   (check-procedure who failure)
   (let ((entry (find-entry (on-entry who matches?) (checked who m))))
     (if entry (values (car entry) (cdr entry)) (failure)))))

(define-shared (mapping-count hashmap-count) who
  ((matches? m)
   (let ((counts? (on-entry who matches?)))
     (fold-entries (lambda (entry n) (if (counts? entry) (+ n 1) n)) 0 (checked who m)))))

(define-shared (mapping-any? hashmap-any?) who
  ((matches? m) (and (find-entry (on-entry who matches?) (checked who m)) #t)))

(define-shared (mapping-every? hashmap-every?) who
  ((matches? m)
   (let ((passes? (on-entry who matches?)))
     (not (find-entry (lambda (entry) (not (passes? entry))) (checked who m))))))

(define-shared (mapping-keys hashmap-keys) who
  ((m) (list-entries car (checked who m))))

(define-shared (mapping-values hashmap-values) who
  ((m) (list-entries cdr (checked who m))))

(define-shared (mapping-entries hashmap-entries) who
  ((m) (values (list-entries car (checked who m)) (list-entries cdr (checked who m)))))

(define-shared (mapping->alist hashmap->alist) who
  ((m) (list-entries copy-entry (checked who m))))

;;; Mapping and folding

(define (map-entries who f comparator m)
  (let ((image (on-entry who f)) (result (empty who comparator)))
    (adjoin-entries who
                    result
                    (list-entries (lambda (entry) (call-with-values (lambda () (image entry)) cons))
                                  (checked who m)))))

(define-shared (mapping-map hashmap-map) who
  ((f comparator m) (map-entries who f comparator m)))

(define-shared (mapping-map->list hashmap-map->list) who
  ((f m) (list-entries (on-entry who f) (checked who m))))

(define-shared (mapping-for-each hashmap-for-each) who
  ((f m)
   (let ((visit (on-entry who f)))
     (fold-entries (lambda (entry nothing) (visit entry) nothing) (if #f #f) (checked who m)))))

(define (entry-combiner who combine)
  (check-procedure who combine)
  (lambda (entry state) (combine (car entry) (cdr entry) state)))

(define-shared (mapping-fold hashmap-fold) who
  ((combine seed m) (fold-entries (entry-combiner who combine) seed (checked who m))))

(define (select who matches? wanted? m)
  (let ((passes? (on-entry who matches?)))
    (sift (lambda (entry) (and (if (passes? entry) wanted? (not wanted?)) entry))
          (checked who m))))

(define-shared (mapping-filter mapping-filter! hashmap-filter hashmap-filter!) who
  ((matches? m) (select who matches? #t m)))

(define-shared (mapping-remove mapping-remove! hashmap-remove hashmap-remove!) who
  ((matches? m) (select who matches? #f m)))

(define-shared (mapping-partition mapping-partition! hashmap-partition hashmap-partition!) who
  ((matches? m)
   (let ((kept (select who matches? #t m)))
     (values kept (difference m kept)))))

;;; Submappings

(define (equal-mappings? who same? a b)
  (and (eq? (dictionary-comparator a) (dictionary-comparator b))
       (= (dictionary-size a) (dictionary-size b))
       (included? who same? a b)))

(define (submapping? who same? a b)
  (included? who same? a (conformed who a b)))

(define (proper-submapping? who same? a b)
  (and (< (dictionary-size a) (dictionary-size b)) (submapping? who same? a b)))

(define-syntax define-comparison
  (syntax-rules ()
    ((_ names related? arrange)
     (define-shared names who
       ((comparator m . more)
        (check-comparator who comparator)
        (let ((same? (comparator-equality-predicate comparator)))
          (chained? (lambda (a b) (related? who same? a b))
                    (arrange (map (lambda (m) (checked who m)) (cons m more))))))))))

(define-comparison (mapping=? hashmap=?) equal-mappings? values)
(define-comparison (mapping<? hashmap<?) proper-submapping? values)
(define-comparison (mapping>? hashmap>?) proper-submapping? reverse)
(define-comparison (mapping<=? hashmap<=?) submapping? values)
(define-comparison (mapping>=? hashmap>=?) submapping? reverse)

;;; Mappings as sets

(define (combined who operation a b)
  (operation a (conformed who (checked who a) (checked who b))))

(define-syntax define-set-operation
  (syntax-rules ()
    ((_ operation names)
     (define-shared names who
       ((a b) (combined who operation a b))
       ((m . more) (fold-list (lambda (a b) (combined who operation a b)) (checked who m) more))))))

(define-set-operation union (mapping-union mapping-union! hashmap-union hashmap-union!))

(define-set-operation intersection
  (mapping-intersection mapping-intersection! hashmap-intersection hashmap-intersection!))

(define-set-operation difference
  (mapping-difference mapping-difference! hashmap-difference hashmap-difference!))

(define-shared (mapping-xor mapping-xor! hashmap-xor hashmap-xor!) who
  ((a b) (combined who xor a b)))

;;; Comparators

;; The equality of mappings whose values `comparator` compares.
(define (mapping-equality who comparator)
  (check-comparator who comparator)
  (let ((same? (comparator-equality-predicate comparator)))
    (lambda (a b) (equal-mappings? who same? (checked who a) (checked who b)))))

(define (mapping-hash who comparator)
  (let ((value-hash (hash-function-for comparator)))
    (lambda (m) (hash-entries who (checked who m) value-hash))))
