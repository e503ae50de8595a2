;; A frame takes what it needs out of a closure, and leaves the stream behind.
(import (scheme base) (scheme write))
(define (report walk stream label) (lambda () (cons label (walk stream))))
(write report)
