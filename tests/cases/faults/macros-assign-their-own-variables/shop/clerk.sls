(library (shop clerk)
  (export sell!)
  (import (rnrs) (shop till))
  (define (sell!) (ring-up! 100)))
