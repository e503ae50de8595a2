;;; Evaluated code shares the program's libraries, and runs others when it first needs them.

(import (scheme base) (scheme eval) (check) (shapes))

(define (in library form) (eval form (environment '(scheme base) library)))

(expect (square? (in '(shapes) '(make-square 2))) #t)
(expect (in '(shapes) `(area ,(make-square 3))) 9)
(expect (list (made) (in '(shapes) '(made)) (in '(shapes) '(peek))) (2 2 2))
(expect (eq? area (in '(shapes) 'area)) #t)

;; This one is named by a literal, so it is compiled in. It runs at the call, and once.
(expect (made) 2)
(expect (eval 'side (environment '(unit-square))) 1)
(expect (list (in '(unit-square) 'side) (made)) (1 3))

;; This one is named only as the program runs, so it is found then.
(expect (list (in (list (string->symbol "late")) 'doubled) (made)) (2 4))

;; A library may evaluate code while it is still starting.
(expect early (1 4 9))

(report)
