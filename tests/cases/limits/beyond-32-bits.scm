;;; Indices, limits and file positions mean the same on a target whose addresses have 32 bits.
(import (chezscheme) (check))

(define far (expt 2 32))

(define (failure thunk)
  (guard (problem ((implementation-restriction-violation? problem) 'restriction)
                  ((assertion-violation? problem) 'assertion))
    (thunk)))

(expect (failure (lambda () (vector-ref (vector 'a 'b) far))) assertion)
(expect (failure (lambda () (substring "ab" 0 (+ far 1)))) assertion)
(expect (failure (lambda () (make-vector (+ far 1) 0))) restriction)
(expect (failure (lambda () (make-bytevector (+ far 1) 0))) restriction)

(define table (make-eq-hashtable))
(hashtable-set! table 'key 'value)
(expect (hashtable-keys table) #(key))
(expect (hashtable-keys table far) #(key))

(define port (open-file-output-port (string-append (getenv "TMPDIR") "/sparse")))
(set-port-position! port (+ far 5))
(expect (- (port-position port) far) 5)

(report)
