;;; The short form of identifier-syntax allows no set!.

(let-syntax ([tau (identifier-syntax 6.28)])
  (set! tau 6))
