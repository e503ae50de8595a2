#!ganz
(module ledger (import (include-module (prefix (depot stock) stock-))) (export record! audit)
  (define (record! n) (stock-add! n))
  (define (audit) stock-count))
