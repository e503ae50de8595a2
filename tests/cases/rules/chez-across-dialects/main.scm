;;; What all dialects have in common, seen from a Chez script.

(import (check)
        (rename (depot stock) (count units))
        (add-prefix (depot clerk) clerk:)
        (depot ledger)
        (depot rules))

;; One file is one module, under a list name or a path, to every importer.
(clerk:receive! 2)
(record! 3)
(expect units 5)

;; Chez and the tower may assign each other's variables, and the others see it.
(set! units 40)
(expect (list (clerk:stocktake) (audit)) (40 40))

;; Each file keeps its language: `error` takes no `who` there. What is raised is common to all.
(expect (guard (problem [(message-condition? problem) (condition-message problem)]) (refuse))
        "out of stock")
(expect (parameterize ([currency 'yen]) (price 3)) (3 yen))
(expect (call/cc (lambda (k) (clerk:visit k) 'returned)) escaped)

;; The auxiliary keywords match across dialects.
(expect (list (route else 1) (route => 2) (route _ 3) (route ... 4) (route other 5))
        (else arrow underscore ellipsis none))

;; Data that a transformer puts into its output arrives equal, and shared where it was.
(define-syntax (sample form)
  (let ([part (list 1/3 2.5 "text" #\x (vector (expt 10 30)) (string->utf8 "A"))])
    #`'#,(datum->syntax #'here (cons part part))))
(expect (car (sample)) (1/3 2.5 "text" #\x #(1000000000000000000000000000000) #vu8(65)))
(expect (let ([both (sample)]) (eq? (car both) (cdr both))) #t)

;; The expansion has an instance of its own, and needs no declaration to use it.
(define-syntax (units-now form) (add! 100) units)
(expect (list (units-now) units) (100 40))

(report)
