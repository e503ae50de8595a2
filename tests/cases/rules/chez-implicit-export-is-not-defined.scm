;;; The names that are listed for a keyword must be the module's too.

(module clock ((tick (wind spring)))
  (define-syntax wind (identifier-syntax 0))
  (define-syntax tick (identifier-syntax wind)))
