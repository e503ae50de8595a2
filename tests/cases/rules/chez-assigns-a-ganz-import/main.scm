;;; Chez may not assign a variable of a dialect that does not share them.

(import motor)
(set! speed 2)
