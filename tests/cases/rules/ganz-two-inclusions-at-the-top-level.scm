#!ganz
;;; The top level may define a name again, but not import it again.

(module well (import) (export fuel) (define fuel 1))
(include-module well)
(module (import) (export fuel) (define fuel 2))
