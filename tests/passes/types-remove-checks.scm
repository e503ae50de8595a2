;; What has been tested or checked is not checked again, after a call or a join either.
(import (scheme base) (scheme write))
(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define (swap f pair p)
  (if (pair? pair)
      (list (f (cdr pair)) (car pair) (point-x p) (point-y p))
      (pair? pair)))
(write swap)
