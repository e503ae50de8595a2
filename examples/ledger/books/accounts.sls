;;; R6RS: the balance of each account, in the order of their names.

(library (books accounts)
  (export balances)
  (import (rnrs) (books totals))

  (define (balances journal)
    (list-sort (lambda (a b) (string<? (symbol->string (car a)) (symbol->string (car b))))
               (tally (apply append journal)))))
