(library (loud) (export volume) (import (rnrs)) (define volume (list 11)) (display "loud "))
