;;; A module exports only what it defines or imports itself, not what it sees around it.

(define (unused)
  (module pairs (cons))
  'done)
