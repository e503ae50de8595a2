#!chez7
;;; A top-level module lists what its macros reach.

(module tickets (ticket)
  (define issued 0)
  (define-syntax ticket (identifier-syntax (list issued))))
(import tickets)
(display ticket)
