#!tower
;;; An unbound export removes a name from the level that imports it.

(module exact-only (exact->inexact))
(begin-for-syntax
  (import exact-only)
  (exact->inexact 1/2))
