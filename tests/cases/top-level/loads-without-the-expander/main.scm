;;; Under --no-expander the compiled file runs, whatever is at its path by then.

(current-directory (getenv "TMPDIR"))
(with-output-to-file "tools.ss" (lambda () (write '(display "rewritten"))) 'replace)
(load "tools.ss")
(twice (greet))
