(display "before\n")
(let ([x]) x)
