;; A test that raises away from its own line shows the calls that led there.
(import (scheme base) (only (srfi 13) string-contains) (srfi 64) (check))

(define (total items)
  (if (null? items) 0 (+ (car items) (total (cdr items)))))

(define printed
  (parameterize ((current-output-port (open-output-string)))
    (test-begin "sums")
    (test-assert (list (total (list 1 2 'three))))
    (test-end "sums")
    (get-output-string (current-output-port))))

(define (shows? text) (and (string-contains printed text) #t))

(expect (shows? "\n  from:     total at errors-in-a-failed-test.scm:5:23\n") #t)
(expect (shows? "\n            total at errors-in-a-failed-test.scm:5:38 (2 times)\n") #t)

(report)
