;;; Chez Scheme: a table, by `format`.

(module report (print-balances)
  (define (print-balances balances)
    (for-each (lambda (balance) (printf "~12a~10,2f\n" (car balance) (/ (cdr balance) 100.0)))
              balances)))
