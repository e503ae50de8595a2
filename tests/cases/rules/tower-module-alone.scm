#!tower
;;; A module that is the whole file is expanded once, and then only run.

(module alone ()
  (begin-for-syntax (display "expanded\n"))
  (display "run\n"))
