#!ganz
;;; What a body only sees, it cannot export.

(module lists (import) (export append) 'body)
