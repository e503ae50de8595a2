;; `trace` replaces the value of a top-level variable, so recursive calls are shown too.
(define (size items) (if (null? items) 0 (+ 1 (size (cdr items)))))
(write (trace size))
(newline)
(size '(a b))
(write (untrace))
(newline)
(size '(a b))
(trace-do ((i 0 (+ i 1))) ((= i 2) 'done))
