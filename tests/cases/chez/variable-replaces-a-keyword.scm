; Defining a keyword's name as a variable leaves earlier forms alone, and its aliases follow it.
(define (early) (unless #f 'keyword))
(alias otherwise unless)
(define unless 'variable)
(write (list (early) unless otherwise))
