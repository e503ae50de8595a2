;; A heap limit that the system cannot honour still ends in a condition, however the memory is taken,
;; and the program goes on.
(import (rnrs) (only (scheme base) open-output-string write-string) (check))

(define-syntax exhausts
  (syntax-rules ()
    ((_ expression)
     (expect (guard (problem ((implementation-restriction-violation? problem) 'refused)) expression)
             refused))))

(define (hoard make)
  (let loop ((all '())) (loop (cons (make) all))))

(define (deep n) (+ 1 (deep n)))
(define text (make-string 100000 #\a))

(exhausts (deep 0))
(exhausts (hoard (lambda () 0)))
(exhausts (let double ((items '(1))) (double (append items items))))
(exhausts (hoard (lambda () (make-vector 20000 0))))
(exhausts (make-bytevector 1000000000))
(exhausts (let ((port (open-output-string))) (let loop () (write-string text port) (loop))))
(exhausts (let ((table (make-eqv-hashtable))) (do ((i 0 (+ i 1))) (#f) (hashtable-set! table i i))))
(expect (length (vector->list (make-vector 1000000 0))) 1000000)

(report)
