;;; Generators that are made from generators. None takes an item before it is asked for one.

;;; Joining

(define (gcons* first . more)
  (let ((items (cons first more)))
    (check-generator 'gcons* (list-ref items (length more)))
    (lambda ()
      (let ((item (car items)))
        (if (null? (cdr items))
            (item)
            (begin (set! items (cdr items)) item))))))

(define (gappend . sources)
  (check-generators 'gappend sources)
  (lambda ()
    (let loop ()
      (if (null? sources)
          (eof-object)
          (with-next (item ((car sources)) (begin (set! sources (cdr sources)) (loop)))
            item)))))

(define (merge-two less? left right)
  ;; The next item of each source, or `absent` if it has not been asked for that.
  (let* ((absent (list 'absent)) (x absent) (y absent))
    (lambda ()
      (when (eq? x absent) (set! x (left)))
      (when (eq? y absent) (set! y (right)))
      (cond ((and (not (eof-object? y)) (or (eof-object? x) (less? y x)))
             (let ((item y)) (set! y absent) item))
            ((eof-object? x) x)
            (else (let ((item x)) (set! x absent) item))))))

;; A balanced tree of merges compares an item with few others.
(define (gmerge less? first . more)
  (check-procedure 'gmerge less?)
  (check-generators 'gmerge (cons first more))
  (let merge ((sources (cons first more)) (count (+ (length more) 1)))
    (if (= count 1)
        (car sources)
        (let ((half (quotient count 2)))
          (merge-two less? (merge sources half) (merge (list-tail sources half) (- count half)))))))

;;; Grouping

(define (gflatten source)
  (check-generator 'gflatten source)
  (let ((items '()))
    (lambda ()
      (let loop ()
        (if (pair? items)
            (let ((item (car items)))
              (set! items (cdr items))
              item)
            (with-next (group (source))
              (check-list 'gflatten group)
              (set! items group)
              (loop)))))))

(define (groups source size complete)
  (check-generator 'ggroup source)
  (unless (and (exact-integer? size) (> size 0))
    (wrong-type 'ggroup "a positive exact integer" size))
  (lambda ()
    (let ((group (generator->list source size)))
      (if (null? group) (eof-object) (complete group)))))

(define ggroup
  (case-lambda
    ((source size) (groups source size values))
    ((source size padding)
     (groups source size
             (lambda (group) (append group (make-list (- size (length group)) padding)))))))

;;; Mapping

(define gmap
  (case-lambda
    ((f source)
     (check-procedure 'gmap f)
     (check-generator 'gmap source)
     (lambda () (with-next (x (source)) (f x))))
    ((f left right)
     (check-procedure 'gmap f)
     (check-generator 'gmap left)
     (check-generator 'gmap right)
     (lambda () (with-next (x (left)) (with-next (y (right)) (f x y)))))
    ((f first . more)
     (let ((sources (cons first more)))
       (check-procedure 'gmap f)
       (check-generators 'gmap sources)
       (lambda () (with-next (items (next-of-each sources)) (apply f items)))))))

(define (gcombine f seed first . more)
  (define-syntax advance
    (syntax-rules ()
      ((_ call) (let-values (((item next) call)) (set! seed next) item))))
  (let ((sources (cons first more)))
    (check-procedure 'gcombine f)
    (check-generators 'gcombine sources)
    (if (null? more)
        (lambda () (with-next (x (first)) (advance (f x seed))))
        (lambda ()
          (with-next (items (next-of-each sources))
            (advance (apply f (append items (list seed)))))))))

;;; Filtering

;; Generates each `item` of `source` for which `test`, which calls `procedure`, is true.
(define-syntax filtering
  (syntax-rules ()
    ((_ who procedure (item source) test)
     (begin (check-procedure who procedure)
            (check-generator who source)
            (lambda ()
              (let loop ()
                (with-next (item (source))
                  (if test item (loop)))))))))

(define (gfilter keep? source)
  (filtering 'gfilter keep? (item source) (keep? item)))

(define (gremove drop? source)
  (filtering 'gremove drop? (item source) (not (drop? item))))

(define (gstate-filter step state source)
  (filtering 'gstate-filter step (item source)
    (let-values (((keep? next) (step item state)))
      (set! state next)
      keep?)))

(define gdelete
  (case-lambda
    ((x source) (gdelete x source equal?))
    ((x source same?) (filtering 'gdelete same? (item source) (not (same? x item))))))

(define gdelete-neighbor-dups
  (case-lambda
    ((source) (gdelete-neighbor-dups source equal?))
    ((source same?)
     (let ((previous (eof-object)))
       (filtering 'gdelete-neighbor-dups same? (item source)
         (and (or (eof-object? previous) (not (same? previous item)))
              (begin (set! previous item) #t)))))))

(define (gselect source choices)
  (check-generator 'gselect source)
  (check-generator 'gselect choices)
  (lambda ()
    (let loop ()
      (with-next (item (source))
        (with-next (keep? (choices))
          (if keep? item (loop)))))))

;;; Prefixes

(define gtake
  (case-lambda
    ((source count) (gtake source count (eof-object)))
    ((source count padding)
     (check-generator 'gtake source)
     (check-natural 'gtake count)
     (generate-indices (index 0 count 1) (with-next (item (source) padding) item)))))

;; The item that follows the next `count`.
(define (next-after source count)
  (with-next (item (source))
    (if (= count 0) item (next-after source (- count 1)))))

(define (gdrop source count)
  (check-generator 'gdrop source)
  (check-natural 'gdrop count)
  (lambda ()
    (let ((skipped count))
      (set! count 0)
      (next-after source skipped))))

(define (gtake-while keep? source)
  (check-procedure 'gtake-while keep?)
  (check-generator 'gtake-while source)
  (lambda ()
    (with-next (item (source))
      (if (keep? item)
          item
          (begin (set! source eof-object) (eof-object))))))

(define (gdrop-while drop? source)
  (let ((started? #f))
    (filtering 'gdrop-while drop? (item source)
      (begin (unless (or started? (drop? item)) (set! started? #t))
             started?))))

(define (gindex source indices)
  (check-generator 'gindex source)
  (check-generator 'gindex indices)
  (let ((position 0))
    (lambda ()
      (with-next (index (indices))
        (check-natural 'gindex index)
        (when (< index position) (assertion-violation 'gindex "the indices must increase" index))
        (let ((skipped (- index position)))
          (set! position (+ index 1))
          (next-after source skipped))))))
