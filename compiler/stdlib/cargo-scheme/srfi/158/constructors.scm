;;; Generators that are made from something else.

(define (generate-list items)
  (lambda ()
    (if (pair? items)
        (let ((item (car items)))
          (set! items (cdr items))
          item)
        (eof-object))))

(define (generator . items)
  (generate-list items))

(define (circular-generator first . more)
  (let ((items (cons first (list-copy more))))
    (set-cdr! (list-tail items (length more)) items)
    (generate-list items)))

;; The list may be circular, so it is checked only as far as it is used.
(define (list->generator items)
  (define (refuse)
    (wrong-type 'list->generator "a list" items))
  (unless (or (pair? items) (null? items)) (refuse))
  (lambda ()
    (cond ((pair? items)
           (let ((item (car items)))
             (set! items (cdr items))
             item))
          ((null? items) (eof-object))
          (else (refuse)))))

;;; Indices and numbers

;; Generates `item` for each `index` from `from`, by steps of `step`, and stops short of `to`.
(define-syntax generate-indices
  (syntax-rules ()
    ((_ (index from to step) item)
     (let ((next from) (limit to))
       (lambda ()
         (if (= next limit)
             (eof-object)
             (let ((index next))
               (set! next (+ index step))
               item)))))))

(define-ranged (vector->generator xs (start end)) (vector-size xs)
  (generate-indices (index start end 1) (vector-ref xs index)))

(define-ranged (reverse-vector->generator xs (start end)) (vector-size xs)
  (generate-indices (index end start -1) (vector-ref xs (- index 1))))

(define-ranged (string->generator text (start end)) (string-size text)
  (generate-indices (index start end 1) (string-ref text index)))

(define-ranged (bytevector->generator bytes (start end)) (bytevector-size bytes)
  (generate-indices (index start end 1) (bytevector-u8-ref bytes index)))

(define (first-term who start step)
  (check-number who start)
  (check-number who step)
  (if (exact? step) start (inexact start)))

;; Here and in a range, each term is computed from the first, so rounding errors do not add up.
(define make-iota-generator
  (case-lambda
    ((count) (make-iota-generator count 0 1))
    ((count start) (make-iota-generator count start 1))
    ((count start step)
     (unless (and (integer? count) (>= count 0))
       (wrong-type 'make-iota-generator "an integer that is not negative" count))
     (let ((start (first-term 'make-iota-generator start step)))
       (generate-indices (index 0 (exact count) 1) (+ start (* index step)))))))

(define make-range-generator
  (case-lambda
    ((start)
     (check-number 'make-range-generator start)
     (generate-indices (index 0 -1 1) (+ start index)))
    ((start end) (make-range-generator start end 1))
    ((start end step)
     (for-each (lambda (x) (unless (real? x) (wrong-type 'make-range-generator "a real number" x)))
               (list start end step))
     (let ((start (first-term 'make-range-generator start step)) (index 0))
       (lambda ()
         (let ((term (+ start (* index step))))
           (if (< term end)
               (begin (set! index (+ index 1)) term)
               (eof-object))))))))

;;; Procedures

(define (make-coroutine-generator producer)
  (check-procedure 'make-coroutine-generator producer)
  (letrec ((return #f)
           (yield (lambda (item)
                    (call/cc (lambda (rest)
                               (set! resume rest)
                               (return item)))))
           (resume (lambda (nothing)
                     (producer yield)
                     (set! resume #f)
                     (return (eof-object)))))
    (lambda ()
      (if resume
          (call/cc (lambda (caller)
                     (set! return caller)
                     (resume (if #f #f))))
          (eof-object)))))

(define (make-for-each-generator traverse collection)
  (check-procedure 'make-for-each-generator traverse)
  (make-coroutine-generator (lambda (yield) (traverse yield collection))))

(define (make-unfold-generator stop? item-of next seed)
  (check-procedure 'make-unfold-generator stop?)
  (check-procedure 'make-unfold-generator item-of)
  (check-procedure 'make-unfold-generator next)
  (let ((stopped? #f))
    (lambda ()
      (if (or stopped? (stop? seed))
          (begin (set! stopped? #t) (eof-object))
          (let ((item (item-of seed)))
            (set! seed (next seed))
            item)))))
