#!mzscheme
;; load calls the handler in current-load with the path and #f for no expected module, and gives the
;; handler's result.
(define standard (current-load))
(define (watching path expected)
  (printf "handler ~s~n" expected)
  (list 'loaded (standard path expected)))
(write (parameterize ([current-load watching]) (load "part.ss")))
(newline)
