#!ganz
;;; The import clause comes first.

(module swapped (export) (import) 'body)
