#!ganz
;;; A name may not be imported twice even with one meaning.

(module well (import) (export fuel) (define fuel 1))
(define (unused) (include-module well) (include-module well) fuel)
