;;; What fluid-let-syntax gives a keyword must be a transformer.

(fluid-let-syntax ([when (+ 5 6)]) 'unused)
