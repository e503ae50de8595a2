;;; A meta definition cannot evaluate a run-time variable.

(define (plan budget)
  (meta define half (/ budget 2))
  'done)
