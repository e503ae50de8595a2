;; A transformer may quote a nongenerative record type, its records, and syntax within them.
(import (chezscheme) (except (check) note) (shapes) (points))

(define-shape line make-line line? from to width)
(define-syntax embedded-note (lambda (form) #`'(1 #,(make-note '(a "b")))))

(expect (list (shape-size point) (shape-size line)) (2 3))
(expect (let ((make-point 'another)) (point? ((shape-maker point) 1 2))) #t)
(expect (list (line? (make-line 1 2 3)) (point? (make-line 1 2 3))) (#t #f))
(expect (record-type-field-names (record-rtd (make-line 1 2 3))) #(from to width))
(expect (record-field-mutable? (record-rtd (make-line 1 2 3)) 0) #f)
(expect (let ((note (cadr (embedded-note)))) (list (note? note) (note-text note))) (#t (a "b")))
(report)
