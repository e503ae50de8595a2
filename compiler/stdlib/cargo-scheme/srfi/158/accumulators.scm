;;; Accumulators: procedures that take items, and give their result for an end of file.

(define (make-accumulator combine state finish)
  (check-procedure 'make-accumulator combine)
  (check-procedure 'make-accumulator finish)
  (lambda (item)
    (if (eof-object? item)
        (finish state)
        (set! state (combine item state)))))

;; What `combine` does, once `check` has passed the item.
(define (checking who check combine)
  (lambda (item state)
    (check who item)
    (combine item state)))

(define (check-byte who x)
  (unless (and (exact-integer? x) (<= 0 x 255)) (wrong-type who "a byte" x)))

(define (count-accumulator)
  (make-accumulator (lambda (item count) (+ count 1)) 0 values))

(define (sum-accumulator)
  (make-accumulator (checking 'sum-accumulator check-number +) 0 values))

(define (product-accumulator)
  (make-accumulator (checking 'product-accumulator check-number *) 1 values))

(define (list-accumulator)
  (make-accumulator cons '() reverse))

(define (reverse-list-accumulator)
  (make-accumulator cons '() values))

(define (vector-accumulator)
  (make-accumulator cons '() (lambda (items) (list->vector (reverse items)))))

(define (reverse-vector-accumulator)
  (make-accumulator cons '() list->vector))

(define (string-accumulator)
  (make-accumulator (checking 'string-accumulator check-char cons)
                    '()
                    (lambda (items) (list->string (reverse items)))))

(define (bytevector-accumulator)
  (make-accumulator (checking 'bytevector-accumulator check-byte cons)
                    '()
                    (lambda (items) (u8-list->bytevector (reverse items)))))

(define (filling who target size-of at store!)
  (let ((size (size-of who target)))
    (check-range who target size at size)
    (make-accumulator (lambda (item index)
                        (check-index who target size index)
                        (store! target index item)
                        (+ index 1))
                      at
                      (lambda (index) target))))

(define (vector-accumulator! target at)
  (filling 'vector-accumulator! target vector-size at vector-set!))

(define (bytevector-accumulator! target at)
  (filling 'bytevector-accumulator! target bytevector-size at
           (lambda (target index item)
             (check-byte 'bytevector-accumulator! item)
             (bytevector-u8-set! target index item))))
