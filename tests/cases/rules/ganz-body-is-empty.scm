#!ganz
;;; A module has at least one form.

(module hollow (import) (export))
