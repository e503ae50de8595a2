;; An R7RS library's macros may assign its variables, by any route and wherever they are used.
(import (scheme base) (scheme eval) (shop till) (shop clerk) (check))

(define-alarm alarm!)

(define (refuses? form)
  (guard (problem (#t #t))
    (eval form (environment '(scheme base) '(shop till)))
    #f))

(expect (state) (0 2 0 0 1.0 hello))
(ring-up! 1 2)
(sell!)
(double-rate!)
(apply-to-level set! 7)
(alarm!)
(round-up!)
(expect (with-greeting 'bye (state)) (103 4 7 1 2.0 bye))
(expect (begin (tick!) (tick!) (ticks)) 2)
(expect (refuses? '(ring-up! 1000)) #f)
(expect total 1103)

;; That gives an importer no right of its own.
(expect (refuses? '(set! total 0)) #t)
(expect (refuses? '(assign! total 0)) #t)
(expect (state) (1103 4 7 1 2.0 hello))

(report)
