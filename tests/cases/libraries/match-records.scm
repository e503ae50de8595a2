; Record patterns take the types of R7RS, R6RS and Chez Scheme, by position or by name.
(import (scheme base)
        (only (rnrs) fields mutable parent)
        (only (chezscheme) define-record)
        (check)
        (cargo-scheme match))

(define-record-type <point> (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define-record-type shape (fields (mutable name)))
(define-record-type circle (parent shape) (fields centre radius))
(define-record tagged (tag value))

(define describe
  (match-lambda
    (($ <point> 0 0) 'origin)
    ((struct <point> x) (list 'column x))
    (($ circle name ($ <point> x y) 1) (list 'unit name x y))
    ((@ circle (radius r) (name name)) (list name r))
    (($ shape name) name)
    ((object tagged (value v)) v)
    (_ 'other)))

(expect (map describe
             (list (make-point 0 0) (make-point 0 1) (make-circle 'c (make-point 1 2) 1)
                   (make-circle 'd #f 5) (make-shape 's) (make-tagged 't 7) '#(1 2)))
        (origin (column 0) (unit c 1 2) (d 5) s 7 other))

(expect (let ((p (make-point 1 2)))
          (match p (($ <point> (set! x!) (get! y)) (x! (y)) (point-x p))))
        2)
(expect (let ((c (make-circle 'c #f 1)))
          (match c ((@ circle (name (set! name!))) (name! 'd) (shape-name c))))
        d)

(define-syntax complaint
  (syntax-rules ()
    ((_ subject clause)
     (guard (e (#t (error-object-message e))) (match subject clause (_ 'other))))))

(expect (complaint (make-point 1 2) (($ <point> _ (set! y!)) (y! 0))) "the field is immutable")
(expect (complaint (make-point 1 2) ((@ <point> (z z)) z)) "the record type point has no field")
(expect (complaint (make-point 1 2) (($ <point> x y z) z))
        "expected a record with more fields than the type point has, but got")
(expect (complaint (make-point 1 2) (($ point? x) x)) "expected a record type, but got")

(report)
