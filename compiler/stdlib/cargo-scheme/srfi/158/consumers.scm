;;; Procedures that take the items of generators.

;;; Collecting

;; Defines a procedure that evaluates `result` with the items in `reversed`, the last one first.
(define-syntax define-collector
  (syntax-rules ()
    ((_ (name reversed) result)
     (define name
       (case-lambda
         ((source)
          (check-generator 'name source)
          (let loop ((reversed '()))
            (with-next (item (source) result)
              (loop (cons item reversed)))))
         ((source count)
          (check-generator 'name source)
          (check-natural 'name count)
          (name (gtake source count))))))))

(define-collector (generator->reverse-list reversed) reversed)
(define-collector (generator->list reversed) (reverse reversed))
(define-collector (generator->vector reversed) (list->vector (reverse reversed)))

(define-collector (generator->string reversed)
  (begin (for-each (lambda (item) (check-char 'generator->string item)) reversed)
         (list->string (reverse reversed))))

(define (generator->vector! target at source)
  (let ((size (vector-size 'generator->vector! target)))
    (check-range 'generator->vector! target size at size)
    (check-generator 'generator->vector! source)
    (let loop ((index at))
      (with-next (item (if (< index size) (source) (eof-object)) (- index at))
        (vector-set! target index item)
        (loop (+ index 1))))))

(define (generator-unfold source unfold . arguments)
  (check-generator 'generator-unfold source)
  (check-procedure 'generator-unfold unfold)
  (apply unfold eof-object? values (lambda (item) (source)) (source) arguments))

;;; Folding

(define (fold-items who combine seed source)
  (check-generator who source)
  (let loop ((state seed))
    (with-next (item (source) state)
      (loop (combine item state)))))

;; A generator of lists, each with one item from every source.
(define (in-step who sources)
  (check-generators who sources)
  (lambda () (next-of-each sources)))

(define generator-fold
  (case-lambda
    ((combine seed source)
     (check-procedure 'generator-fold combine)
     (fold-items 'generator-fold combine seed source))
    ((combine seed first . more)
     (check-procedure 'generator-fold combine)
     (generator-fold (lambda (items state) (apply combine (append items (list state))))
                     seed
                     (in-step 'generator-fold (cons first more))))))

(define generator-for-each
  (case-lambda
    ((visit source)
     (check-procedure 'generator-for-each visit)
     (fold-items 'generator-for-each (lambda (item nothing) (visit item) nothing)
                 (if #f #f) source))
    ((visit first . more)
     (check-procedure 'generator-for-each visit)
     (generator-for-each (lambda (items) (apply visit items))
                         (in-step 'generator-for-each (cons first more))))))

(define generator-map->list
  (case-lambda
    ((f source)
     (check-procedure 'generator-map->list f)
     (reverse
      (fold-items 'generator-map->list (lambda (item results) (cons (f item) results)) '() source)))
    ((f first . more)
     (check-procedure 'generator-map->list f)
     (generator-map->list (lambda (items) (apply f items))
                          (in-step 'generator-map->list (cons first more))))))

(define (generator-count matches? source)
  (check-procedure 'generator-count matches?)
  (fold-items 'generator-count (lambda (item count) (if (matches? item) (+ count 1) count))
              0 source))

;;; Searching

(define (generator-find matches? source)
  (check-procedure 'generator-find matches?)
  (check-generator 'generator-find source)
  (let loop ()
    (with-next (item (source) #f)
      (if (matches? item) item (loop)))))

(define (generator-any matches? source)
  (check-procedure 'generator-any matches?)
  (check-generator 'generator-any source)
  (let loop ()
    (with-next (item (source) #f)
      (or (matches? item) (loop)))))

(define (generator-every matches? source)
  (check-procedure 'generator-every matches?)
  (check-generator 'generator-every source)
  (let loop ((last #t))
    (and last (with-next (item (source) last) (loop (matches? item))))))
