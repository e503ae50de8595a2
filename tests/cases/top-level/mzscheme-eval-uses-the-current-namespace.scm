#!mzscheme
;; eval works in the namespace that the parameter current-namespace holds, which is at first the
;; script's own.
(define place 'home)
(define home (current-namespace))
(parameterize ([current-namespace (make-namespace)])
  (eval '(define place 'away))
  (write (list (eval 'place) (eval 'place home) place))
  (newline))
(write (list (eval 'place) (eq? home (current-namespace))))
(newline)
