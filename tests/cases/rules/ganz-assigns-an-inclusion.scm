#!ganz
;;; What an inclusion gives is an import, whether the module is in this file or another.

(module tank (import) (export level) (define level 1))
(include-module tank)
(set! level 0)
