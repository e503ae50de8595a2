;;; fluid-let-syntax changes a keyword once.

(fluid-let-syntax ([unless (identifier-syntax 1)] [unless (identifier-syntax 2)]) unless)
