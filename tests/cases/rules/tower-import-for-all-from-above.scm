#!tower
;;; import-for-all starts at its own level, and runs the module on those above that are used.

(module bell (tone) (define tone 440) (display "bell runs\n"))
(module ringer ()
  (import-for-all bell)
  (begin-for-syntax (display "after the import\n")))
(define tone 'mine)
(begin-for-syntax (import-for-all bell))
(write tone)
(newline)
