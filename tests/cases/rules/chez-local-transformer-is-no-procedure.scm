;;; So must each in a let-syntax.

(let-syntax ([volume (+ 5 6)]) 'unused)
