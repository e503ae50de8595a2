;;; An export is an identifier, or a list that starts with one.

(module clock (("hands" face)) (define face 0))
