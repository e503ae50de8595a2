;;; import-only hides built-in bindings too.

(module clock (hour) (define hour 1))
(let () (import-only clock) (+ hour 1))
