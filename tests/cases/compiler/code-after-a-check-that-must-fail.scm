;;; After a check that no value can pass, a variable has every type at once. The code there is never
;;; reached, but must still compile, however the variable is represented.

(import (rnrs) (check))

(define (truth-as-flonum x)
  (let* ((truth (pair? x))
         (size (abs truth)))
    (fl+ truth 1.0)))

(define (truth-around-a-loop x)
  (let* ((truth (pair? x))
         (size (abs truth)))
    (do ((sum 0.5 truth) (turn 0 (+ turn 1))) ((= turn 3) (fl* sum sum)))))

(define (flonum-as-pair x)
  (let* ((half (fl* x 0.5))
         (size (length half)))
    (fx+ half (car half))))

(define (culprit procedure argument)
  (guard (problem ((who-condition? problem) (condition-who problem)))
    (procedure argument)))

(expect (map culprit (list truth-as-flonum truth-around-a-loop flonum-as-pair) '(1 2 3.0))
        (abs abs length))
(report)
