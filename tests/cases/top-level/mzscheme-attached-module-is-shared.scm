#!mzscheme
;; namespace-attach-module gives the current namespace another's instance of a module, which does
;; not run again.
(module tickets mzscheme
  (provide next!)
  (define last 0)
  (define (next!) (set! last (add1 last)) last)
  (display "tickets runs\n"))
(require tickets)
(write (next!))
(define home (current-namespace))
(parameterize ([current-namespace (make-namespace)])
  (namespace-attach-module home 'tickets)
  (eval '(require tickets))
  (write (eval '(next!))))
(write (next!))
(newline)
