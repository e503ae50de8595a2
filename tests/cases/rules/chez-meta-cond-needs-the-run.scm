;;; The tests of meta-cond are evaluated during expansion.

(define (log verbose?) (meta-cond [verbose? 'loud] [else 'quiet]))
