#!tower
;;; A cycle of imports is shown whole, also when it goes through another level.

(import hen)
