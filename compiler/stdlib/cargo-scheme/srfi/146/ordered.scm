;;; What only mappings have, since their keys are in order.

;;; Constructors. The general ones already take linear time when keys come in order.

(define (mapping/ordered comparator . items)
  (construct 'mapping/ordered comparator items))

(define (mapping-unfold/ordered stop? entry-of next seed comparator)
  (unfold 'mapping-unfold/ordered stop? entry-of next seed comparator))

(define (alist->mapping/ordered comparator alist)
  (adjoin-alist 'alist->mapping/ordered (empty 'alist->mapping/ordered comparator) alist))

(define (alist->mapping/ordered! m alist)
  (adjoin-alist 'alist->mapping/ordered! (checked 'alist->mapping/ordered! m) alist))

(define-each (mapping-map/monotone mapping-map/monotone!) who
  ((f comparator m) (map-entries who f comparator m)))

;;; Ends and neighbours

(define (entry->values entry)
  (values (car entry) (cdr entry)))

(define-variants ((mapping-min-key (end tree-first) (view car))
                  (mapping-max-key (end tree-last) (view car))
                  (mapping-min-value (end tree-first) (view cdr))
                  (mapping-max-value (end tree-last) (view cdr))
                  (mapping-min-entry (end tree-first) (view entry->values))
                  (mapping-max-entry (end tree-last) (view entry->values)))
  who
  ((m) (view (or (end (root (checked who m))) (refuse-empty who m)))))

(define-variants ((mapping-key-predecessor (neighbour tree-before))
                  (mapping-key-successor (neighbour tree-after)))
  who
  ((m key failure)
   (checked who m)
   (check-procedure who failure)
   (let ((entry (neighbour (root m) (key-order m) key)))
     (if entry (car entry) (failure)))))

(define (mapping-fold/reverse combine seed m)
  (tree-fold-right (entry-combiner 'mapping-fold/reverse combine)
                   seed
                   (root (checked 'mapping-fold/reverse m))))

;;; Ranges

(define (split who m key)
  (checked who m)
  (tree-split (root m) (key-order m) key))

(define (joined m below entry above)
  (with-root m (tree-join below entry above)))

(define-syntax define-range
  (syntax-rules ()
    ((_ names below? at? above?)
     (define-each names who
       ((m key)
        (let-values (((below entry above) (split who m key)))
          (joined m (and below? below) (and at? entry) (and above? above))))))))

(define-range (mapping-range< mapping-range<!) #t #f #f)
(define-range (mapping-range<= mapping-range<=!) #t #t #f)
(define-range (mapping-range= mapping-range=!) #f #t #f)
(define-range (mapping-range>= mapping-range>=!) #f #t #t)
(define-range (mapping-range> mapping-range>!) #f #f #t)

(define-each (mapping-split mapping-split!) who
  ((m key)
   (let-values (((below entry above) (split who m key)))
     (values (joined m below #f #f)
             (joined m below entry #f)
             (joined m #f entry #f)
             (joined m #f entry above)
             (joined m #f #f above)))))

(define (catenate who comparator low key value high)
  (let* ((m (empty who comparator))
         (below (root (conformed who m (checked who low))))
         (above (root (conformed who m (checked who high))))
         (compare (key-order m)))
    (check-key who m key)
    (unless (and (or (not below) (eq? (compare (car (tree-last below)) key) -1))
                 (or (not above) (eq? (compare key (car (tree-first above))) -1)))
      (wrong-type who "a key between those of the two mappings" key))
    (joined m below (cons key value) above)))

;; The SRFI shows a comparator for the first of these only.
(define-each (mapping-catenate mapping-catenate!) who
  ((comparator low key value high) (catenate who comparator low key value high))
  ((low key value high)
   (catenate who (dictionary-comparator (checked who low)) low key value high)))

;;; Comparators

(define (mapping-ordering who comparator)
  (define (entries m) (tree-fold-right cons '() (root m)))
  (let ((same? (comparator-equality-predicate comparator))
        (less? (comparator-ordering-predicate comparator)))
    (lambda (a b)
      (let ((b (conformed who (checked who a) (checked who b))))
        (let loop ((as (entries a)) (bs (entries b)))
          (and (pair? bs)
               (or (null? as)
                   (case ((key-order a) (caar as) (caar bs))
                     ((-1) #t)
                     ((1) #f)
                     (else (if (same? (cdar as) (cdar bs))
                               (loop (cdr as) (cdr bs))
                               (less? (cdar as) (cdar bs))))))))))))

;; It has a hash function too, since the default comparator needs one.
(define (make-mapping-comparator comparator)
  (let* ((who 'make-mapping-comparator)
         (same? (mapping-equality who comparator)))
    (make-comparator mapping? same? (mapping-ordering who comparator)
                     (mapping-hash who comparator))))

(define mapping-comparator (make-mapping-comparator (make-default-comparator)))

(comparator-register-default! mapping-comparator)
