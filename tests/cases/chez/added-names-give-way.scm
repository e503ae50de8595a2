;; A file that is evaluated form by form may call its own `expand` and `trace` before it defines
;; them.
(define name (string-append (getenv "TMPDIR") "/own.ss"))
(with-output-to-file name
  (lambda ()
    (for-each write
              '((define (both x) (list (expand x) (trace x)))
                (define (expand x) (* x 2))
                (define (trace x) (+ x 1))))))
(load name)
(write (eval '(both 5)))
(newline)
