#!tower
;;; A module's name may be declared again, and one that a module declares is its own.

(import (check))

(module edition (number) (define number 1))
(import edition (lambda (name) 'old))
(module edition (number) (define number 2))
(import edition)
(expect (list old number) (1 2))

(module host (guest) (module edition (number) (define number 3)) (import edition)
  (define guest number))
(import host)
(import edition)
(expect (list guest number) (3 2))

(report)
