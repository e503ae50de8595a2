;;; Keeps a household's accounts, with a module of each dialect. This program is R7RS.

(import (scheme base) (scheme write) (books accounts) (books entries) (books money) (books report))

(define journal
  (list (entry "salary" (bank (pounds 2150)) (income (pounds -2150)))
        (entry "rent" (housing (pounds 875)) (bank (pounds -875)))
        (entry "market" (food (pounds #e43.20)) (presents (pounds 12)) (bank (pounds #e-55.20)))))

(print-balances (balances journal))

(guard (problem ((error-object? problem) (display (error-object-message problem)) (newline)))
  (entry "slip" (food (pounds 10)) (bank (pounds -1))))
