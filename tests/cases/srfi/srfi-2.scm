;;; SRFI 2.

(import (scheme base) (srfi 2) (check))

(expect (and-let* ()) #t)
(expect (and-let* () 1 2) 2)
(expect (and-let* ((x 1) (y (+ x 1))) (list x y)) (1 2))
(expect (and-let* ((x 1) (x (+ x 1))) x) 2)
(expect (and-let* ((x #f) (y (car x))) y) #f)
(expect (and-let* ((x 1) ((even? x))) 'even) #f)
(expect (map (lambda (x) (and-let* (x ((positive? x))) (- x))) '(#f -1 1)) (#f #f -1))

;; Without a body, the last clause gives the value.
(expect (let ((x 1)) (list (and-let* (x)) (and-let* (x ((+ x 1)))) (and-let* ((y 3))))) (1 2 3))

(expect (and-let* ((x 1)) (define y 2) (values x y)) 1 2)
(expect (effects (and-let* ((a (note 1)) ((note 2)) (b (note #f)) ((note 4))) (note 5))) (1 2 #f))
(expect (let ((and list) (let 1)) (and-let* ((x let)) (and x))) (1))

(report)
