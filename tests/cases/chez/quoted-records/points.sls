(library (points)
  (export point point?)
  (import (shapes))
  (define-shape point make-point point? x y))
