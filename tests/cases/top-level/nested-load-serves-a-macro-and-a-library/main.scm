;; What a loaded file loads in turn serves the script too: its macros and libraries. Each file runs
;; where its load stands.
(display "main starts\n")
(load "setup.ss")
(import (kitchen scales))
(repeat 2 (write (grams 3)) (newline))
(write portion)
(newline)
