#!mzscheme
;;; One file is one module under all its paths, and two files are two.

(require (library (check)))
(require "counter.ss"
         (prefix dotted: "shelf/../counter.ss")
         (prefix file: (file "./counter.ss"))
         (prefix list: (library (counter)))
         (prefix twin: "counter.scm")
         (prefix shelf: (lib "counter.ss" "shelf"))
         "shelf/clerk.ss")
(expect (list (count!) (dotted:count!) (file:count!) (list:count!)) (1 2 3 4))
(expect (list twin:place shelf:place neighbour (clerk-count!)) (twin shelf shelf 5))

;; The folder of PLaneT's packages, the default collection, and a folder named as the compiler is.
(require (planet "seed.ss" ("grower" "garden.plt" 2 1) "beds")
         (lib "stock.ss")
         "cargo-scheme/own.ss")
(expect (list seed stock own) (planted (Mixed folded (a (b)) #&1) mine))

;; A file of another dialect, which no list name leads to: `counter.ss` comes before it.
(require (prefix chez: "counter.chezscheme.sls"))
(expect chez:place chez)

;; Macros and structures cross to other dialects and back.
(require (library (outsider)) (rename (library (srfi 1)) fold fold))
(require-for-syntax (library (outsider)))
(define-syntax (tripled form) #`#,(triple 4))
(expect (list (tripled) (fold + 0 '(1 2))) (12 3))
(expect (list (stamp-number first-stamp) (or-else (raise 'lost) 'found)) (6 found))

(report)
