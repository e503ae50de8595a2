;;; r5rs-syntax has keywords alone.

(let () (import-only r5rs-syntax) (if (not 1) 2 3))
