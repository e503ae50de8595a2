#!mzscheme
;; make-namespace gives a new top level that holds mzscheme, and none of another top level's
;; definitions.
(define colour 'red)
(define other (make-namespace))
(write (with-handlers ([exn:fail? (lambda (e) 'unbound)]) (eval 'colour other)))
(newline)
(eval '(define colour (list 'blue (add1 1))) other)
(write (list colour (eval 'colour other) (eval 'colour)))
(newline)
