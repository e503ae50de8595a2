(library (early)
  (export time-of-day) (import (rnrs)) (define time-of-day (list 6)) (display "early "))
