;;; What eval refuses is reported at its call.

(import (scheme base) (scheme eval) (scheme write))

(display (eval '(lenght '()) (environment '(scheme base))))
