#!ganz
;;; The import identifiers of an included module must be bound where the includer is included.

(module tank (import fuel) (export level) (define level fuel))
(module car (import (include-module tank)) (export) level)
(define (unused) (include-module car) 'done)
