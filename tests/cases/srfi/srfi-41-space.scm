;;; What a stream has passed can be collected: each of these would outgrow the heap otherwise.

(import (scheme base) (srfi 41) (check))

(define far 300000)
(define (far? n) (>= n far))
(define-stream (spin n) (if (far? n) (stream n) (spin (+ n 1))))

(expect (stream-car (spin 0)) 300000)
(expect (stream-car (stream-filter far? (stream-from 0))) 300000)
(expect (stream-car (stream-drop far (stream-from 0))) 300000)
(expect (stream-ref (stream-map - (stream-from 0)) far) -300000)
(expect (stream-length (stream-append (stream-range 0 far) (stream 0))) 300001)
(expect (stream-car (stream-of n (n in (stream-from 0)) (far? n))) 300000)

(report)
