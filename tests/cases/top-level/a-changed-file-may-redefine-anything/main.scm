;;; A file with other content takes the place of all that was compiled from it, and may replace the
;;; procedures that compiled code calls.

(define (double n) (* 2 n))
(define (count-down n) (if (= n 0) 'compiled (begin (step) (count-down (- n 1)))))
(define (step) #f)
(define (price) (abs (double (rate))))
(define old-count-down count-down)

(current-directory (getenv "TMPDIR"))
(with-output-to-file "rules.ss"
  (lambda ()
    (for-each write '((define (rate) -1)
                      (define (double n) (* 3 n))
                      (define (count-down n) 'evaluated))))
  'replace)
(load "rules.ss")

(write (list (price) (old-count-down 5)
             (guard (problem [(undefined-violation? problem) 'unbound]) only-shipped)))
(define (abs n) 'own)
(write (price))
