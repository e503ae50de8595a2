#!tower
;;; The renaming expression belongs to the level above its import.

(define (same-name name) name)
(import scheme same-name)
