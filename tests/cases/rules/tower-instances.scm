#!tower
;;; When a module's code runs: once in each expansion that needs it, and once in the run.

(module counter (next!)
  (begin-for-syntax (display "counter for syntax\n"))
  (define count 0)
  (define (next!) (set! count (+ count 1)) count)
  (display "counter runs\n"))

(begin-for-syntax (display "- left\n"))
(module left (from-left)
  (display "left starts\n")
  (import counter)
  (begin-for-syntax (display "left for syntax\n"))
  (define from-left (next!)))

;; All levels above the ground share one instance.
(begin-for-syntax (display "- right\n"))
(module right (from-right baked)
  (import counter)
  (begin-for-syntax
    (import counter)
    (begin-for-syntax (import counter) (next!)))
  (define-syntax bake (lambda (form) (next!)))
  (define baked (bake))
  (define from-right (next!)))

(module idle () (display "idle runs\n"))

;; This expansion repeats the begin-for-syntax forms, but not what the transformer did.
(begin-for-syntax (display "- top\n"))
(display "top starts\n")
(import left)
(import right)
(import left)
(begin-for-syntax (import counter) (write (next!)) (newline))
(write (list from-left from-right baked))
(newline)
