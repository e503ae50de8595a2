;;; SRFI 9. Its keyword is that of R7RS, so both can be imported.

(import (scheme base) (srfi 9) (prefix (srfi 9) srfi:) (check) (blame))

(srfi:define-record-type :point (make-point y x) point? (x point-x set-point-x!) (y point-y))
(define-record-type :cell (make-cell) cell? (contents contents set-contents!))

(define p (make-point 1 2))
(expect (list (point-x p) (point-y p)) (2 1))
(expect (begin (set-point-x! p 3) (point-x p)) 3)
(expect (map point? (list p (make-cell) (vector 1 2) '(1 2))) (#t #f #f #f))
(expect (list (vector? p) (pair? p) (procedure? p)) (#f #f #f))
(expect (let ((cell (make-cell))) (set-contents! cell 'full) (contents cell)) full)
(expect-blame (point-x (make-cell)))

;; Each evaluation makes a new type.
(define (new-type)
  (define-record-type :thing (make-thing) thing?)
  (cons (make-thing) thing?))
(expect (let ((a (new-type)) (b (new-type))) (map (cdr a) (list (car a) (car b)))) (#t #f))

(report)
