#!r6rs
;;; Fills tables of the given size, keyed by address, by structure and by text.

(import (rnrs) (workload common))

(define (fill table make-key)
  (let ((keys (tabulate (argument 1) make-key)))
    (for-each (lambda (key) (hashtable-set! table key #t)) keys)
    (assert (for-all (lambda (key) (hashtable-ref table key #f)) keys))
    (hashtable-size table)))

(write (min (fill (make-eq-hashtable) list)
            (fill (make-hashtable equal-hash equal?) list)
            (fill (make-hashtable string-hash string=?) number->string)))
(newline)
