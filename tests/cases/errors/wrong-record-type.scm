; An accessor is reported where it is called.
(import (scheme base) (scheme write))
(define-record-type point (make-point x) point? (x point-x))
(define (distance thing) (abs (point-x thing)))
(display (distance "text"))
