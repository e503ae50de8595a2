;; The module r5rs has the procedures that evaluate.
(let ()
  (import-only r5rs)
  (write (eval '(* 6 7) (scheme-report-environment 5)))
  (newline))
