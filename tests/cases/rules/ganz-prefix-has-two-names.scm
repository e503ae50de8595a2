#!ganz
;;; prefix takes the prefix alone.

(module tank (import) (export level) (define level 1))
(include-module (prefix tank t: level))
