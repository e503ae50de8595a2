#!mzscheme
;;; A module in a file runs again for a new namespace, at both phases. Its constants stay constants.

(require (library (check)) "tally.ss")

(define other (make-namespace))
(eval '(require "tally.ss") other)
(expect (list (next!) (next!) (eval '(next!) other) (eval '(next!))) (1 2 1 3))
(expect (list (eval '(uses)) (eval '(uses)) (eval '(uses) other)) (1 2 1))
(expect (parameterize ([current-namespace other]) ((dynamic-require "tally.ss" 'next!))) 2)

(define inside (module->namespace "tally.ss"))
(eval '(set! count 10) inside)
(expect (next!) 11)
(expect (with-handlers ([exn:fail? (lambda (problem) 'constant)]) (eval '(set! step 2) inside))
        constant)
(report)
