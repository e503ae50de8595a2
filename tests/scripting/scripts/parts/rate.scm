(define rate 7)
