#!r6rs
; The operators work where the importer has not bound them, or has renamed them.
(import (only (rnrs) define write list newline) (prefix (rnrs) r:) (cargo-scheme match))
(r:define-record-type point (r:fields x y))
(write (match (list 1 (make-point 2 3) (list 4 5) (r:quote a))
         (((and (not 0) a) ($ point _ (= r:- b)) (c ...) (r:or 'b (r:quote a))) (list a b c))))
(newline)
