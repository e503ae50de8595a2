;;; Each phase has its own instance of a library, and its own transformers.

(library "main" "scheme://r6rs"
  (import (for "tally" run expand) (for "ticker" run expand))
  (define-syntax counts
    (lambda (form) (quasisyntax '(#,(tally!) #,(tick) #,(tick) #,(tick) #,(tally!)))))
  (write (counts))
  (write (tick))
  (write (tally!))
  (newline))
