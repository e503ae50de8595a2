;;; import is a definition.

(when #t (import scheme))
