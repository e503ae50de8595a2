#!ganz
;;; Ganz: the inclusion for postings, which other dialects can import.

(module totals (import (include-module (books postings))) (export tally)
  (include-module (rename (books tally) (key-of posting-account) (amount-of posting-amount))))
