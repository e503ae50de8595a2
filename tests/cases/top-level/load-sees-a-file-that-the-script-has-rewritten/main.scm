;; If the path of a literal load leads to other content when the load runs, that content is what is
;; evaluated.
(load "settings.ss")
(write width)
(newline)
(current-directory (getenv "TMPDIR"))
(with-output-to-file "settings.ss"
  (lambda () (write '(define width 132)) (write '(display "rewritten\n")))
  'replace)
(load "settings.ss")
(write width)
(newline)
