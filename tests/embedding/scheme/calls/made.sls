;;; Procedures that no `lambda` defines directly.

(library (calls made)
  (export next! add-five cached-square precision make-span span-length either hypot table)
  (import (rnrs) (only (scheme base) make-parameter) (cargo-scheme rust))

  (define next!
    (let ([count 0])
      (lambda () (set! count (+ count 1)) count)))

  (define (adder n) (lambda (m) (+ n m)))
  (define add-five (adder 5))

  (define (cached procedure)
    (define results (make-eqv-hashtable))
    (define (recall key)
      (unless (hashtable-contains? results key) (hashtable-set! results key (procedure key)))
      (hashtable-ref results key #f))
    recall)
  (define cached-square (cached (lambda (n) (* n n))))

  (define precision (make-parameter 2))

  (define-record-type span
    (fields length)
    (protocol (lambda (new) (lambda (from to) (new (- to from))))))

  (define either (if (odd? (add-five 0)) car cdr))

  (define-rust hypot "f64::hypot")

  (define (squares n) (if (zero? n) '() (cons (* n n) (squares (- n 1)))))
  (define table (squares 3)))
