#!tower
;;; An export is a plain name.

(module box ((width height)))
