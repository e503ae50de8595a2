#!ganz
;;; Macros that a module imports or exports, and macros that write modules.

(include-module (check))

;; An exported macro means the imports of the inclusion that it came from.
(module folding (import join) (export fold-all)
  (define-syntax fold-all
    (syntax-rules () ((_ a) a) ((_ a b ...) (join a (fold-all b ...))))))
(include-module (rename folding (join +) (fold-all sum)))
(include-module (rename folding (join cons) (fold-all chain)))
(expect (let ((+ *) (join #f)) (list (sum 2 3 4) (chain 1 2 3))) (9 (1 2 . 3)))

;; An import may be any keyword, one that defines or an auxiliary one too.
(module settings (import declare otherwise) (export volume)
  (declare volume (cond (#f 0) (otherwise 5))))
(expect (let-syntax ((declare (syntax-rules () ((_ name e) (define name (list e))))))
          (include-module (rename settings (otherwise else)))
          volume)
        (5))

;; With no indirect-export a macro reaches everything; with one, what it lists, the exports and the
;; imports. Inside its module it is never held back.
(module vault (import owner)
        (export door inside (free) (listed (indirect-export coins owner)) (bare (indirect-export)))
  (define door 'steel)
  (define coins 12)
  (define jewels 3)
  (define-syntax free (syntax-rules () ((_) (+ coins jewels))))
  (define-syntax listed (syntax-rules () ((_) (listed coins)) ((_ e) (list owner door e))))
  (define-syntax bare (syntax-rules () ((_) jewels) ((_ e) e)))
  (define inside (bare)))
(define owner 'ada)
(define jewels 'mine)
(include-module vault)
(expect (list (free) (listed) inside (bare jewels)) (15 (ada steel 12) 3 mine))

;; A macro that is passed on answers to its own module, whatever names the other has.
(module branch (import owner) (export (free (indirect-export)))
  (include-module (only vault free))
  (define coins 0))
(expect (let () (include-module branch) (free)) 15)

;; A macro may write a module. Its own names and its user's stay apart, and both see the language.
(define-syntax define-scaled
  (syntax-rules ()
    ((_ name export-name definition e)
     (module name (import) (export export-name)
       (define factor 10)
       definition
       (define export-name (* factor e))))))
(expect (let ((abs -))
          (define-scaled tenfold amount (define factor 2) (abs factor))
          (include-module tenfold)
          amount)
        20)

;; A macro may write an inclusion, whose imports and exports are then its own.
(module echo (import sound) (export echoed) (define echoed (list sound sound)))
(define-syntax echo-of
  (syntax-rules () ((_ e) (let ((sound e)) (include-module echo) echoed))))
(expect (let ((sound 'outer) (echoed 'mine)) (echo-of echoed)) (mine mine))

;; A literal that a module does not bind matches that name, and no other, inside any module or out.
(module compass (import) (export heading)
  (define-syntax heading (syntax-rules (north) ((_ north) 'up) ((_ other) 'elsewhere))))
(module trip (import (include-module compass)) (export legs)
  (define legs (list (heading north) (heading south))))
(include-module compass)
(include-module trip)
(expect (list (heading north) (heading south)) (up elsewhere))
(expect legs (up elsewhere))

;; A macro may define a name of its own that is spelled as a private one of its module.
(module stamps (import) (export (define-stamp (indirect-export)))
  (define ink 'private)
  (define-syntax define-stamp
    (syntax-rules () ((_ name) (begin (define ink 'blue) (define (name) ink))))))
(include-module stamps)
(define-stamp stamp)
(expect (stamp) blue)

(report)
