#!ganz
;;; A module without a name needs its imports where it stands.

(module (import fuel) (export) 'body)
