;;; fluid-let-syntax changes the visible binding, and import-only leaves none.

(let ()
  (import-only (only scheme fluid-let-syntax lambda))
  (fluid-let-syntax ([unless (lambda (form) 1)]) 2))
