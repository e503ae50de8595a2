(import (scheme base) (scheme eval) (scheme read) (scheme write) (shop rules))

(next-ticket!)
(write (eval (read) (environment '(scheme base) '(shop rules))))
