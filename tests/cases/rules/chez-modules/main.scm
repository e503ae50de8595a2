;;; Modules, import specs, and the built-in modules.

(import (check))

;; An interface may hold variables, keywords and modules.
(module kitchen (oven (bake heat) pantry)
  (define oven 'gas)
  (define (heat dish) (list 'hot dish))
  (define-syntax bake (syntax-rules () [(_ dish) (heat 'dish)]))
  (module pantry (flour) (define flour 'rye)))
(define heat 'mine)
(define oven 'mine)
(expect (let () (import kitchen) (import pantry) (list oven (bake pie) flour heat))
        (gas (hot pie) rye mine))
(expect oven mine)

;; An anonymous module is imported where it stands; its body sees what is around it.
(expect (let ([step 5] [sum 'outer])
          (module (advance!)
            (define sum 0)
            (define (advance!) (set! sum (+ sum step)) sum))
          (advance!)
          (list (advance!) sum))
        (10 outer))

;; A module's name is scoped like any other.
(expect (let () (module kitchen (oven) (define oven 'wood)) (import kitchen) oven) wood)
(expect (let ([kitchen 3]) kitchen) 3)

;; An import is scoped as a definition in its place, so an earlier procedure sees it.
(expect (let () (define (which) oven) (import kitchen) (which)) gas)

;; Each evaluation of a body makes its modules anew: variables in order, then expressions in order.
(define (open-account)
  (module account (balance)
    (define rate (note 2))
    (define balance (note (* rate 10)))
    (note 'opened)
    (set! balance (note (+ balance 1))))
  (import account)
  balance)
(expect (effects (open-account) (open-account)) (2 20 opened 21 2 20 opened 21))

;; An import makes no location, under any name and through any module.
(module meter (reading show) (define reading 0) (define (show) reading))
(module panel (dial) (import (rename meter (reading dial))))
(expect (let () (import panel (only meter show)) (set! dial 8) (show)) 8)

(module si (si:metre si:gram) (define si:metre 'm) (define si:gram 'g))
(define-syntax seen-with
  (syntax-rules ()
    [(_ spec name ...) (let ([name '-] ...) (import spec) (list name ...))]))
(expect (seen-with (only si si:gram) si:metre si:gram) (- g))
(expect (seen-with (except si si:gram) si:metre si:gram) (m -))
(expect (seen-with (add-prefix si x) xsi:gram si:gram) (g -))
(expect (seen-with (drop-prefix si si:) metre gram si:gram) (m g -))
(expect (seen-with (rename si (si:metre si:gram) (si:gram si:metre)) si:metre si:gram) (g m))
(expect (seen-with (alias si (si:gram mass)) mass si:gram si:metre) (g g m))
(expect (seen-with (only (add-prefix (drop-prefix si si:) u-) u-gram) u-gram u-metre) (g -))
(expect (seen-with (only (scheme base) square) cube) (-))

;; Imported names take the context of the module's name, also when the spec changes them.
(define-syntax own-import
  (syntax-rules () [(_ e) (let () (import (drop-prefix si si:)) (list gram e))]))
(define gram 'top)
(define-syntax given-import
  (syntax-rules () [(_ m e) (let () (import (drop-prefix m si:)) (list gram e))]))
(expect (own-import gram) (g top))
(expect (given-import si gram) (top g))

;; import-only leaves what it imports, and what a macro from outside introduces.
(module sandbox (list bake import si) (import scheme kitchen) (alias si si))
(expect (let () (import-only sandbox) (import si) (list si:gram (bake bun))) (g (hot bun)))
(import-only si)
(expect (list si:gram oven) (g mine))

;; Two modules may refer to each other through the scope around them.
(module (ping pong)
  (module ping (serve) (define (serve n) (if (= n 0) 'ping (return (- n 1)))))
  (module pong (return) (define (return n) (if (= n 0) 'pong (serve (- n 1)))))
  (import ping pong))
(expect (let () (import ping) (list (serve 4) (serve 5))) (ping pong))

;; A macro may write a module, and may fill in another's variables later.
(define-syntax define-slot
  (syntax-rules ()
    [(_ name slot) (module name (slot) (define spare 'empty) (define slot spare))]))
(define-slot socket plug)
(module () (import socket) (define spare 'lamp) (set! plug spare))
(expect (let () (import socket) plug) lamp)

;; The top level may declare a name again; what was imported before stays.
(module edition (number) (define number 1))
(define (first-edition) (import edition) number)
(module edition (number) (define number 2))
(expect (let () (import edition) (list (first-edition) number)) (1 2))

;; A name that is not bound to a module is that of a file, even if a standard procedure has it.
(expect (let () (import reverse) (backwards "lever")) "revel")

(expect (let ([max min]) (import scheme) (max 1 2)) 2)
(expect (let ([max min]) (import \#system) (max 1 2)) 2)
(expect (let ([r5rs #f]) (import scheme) (let () (import-only r5rs) (force (delay 1)))) 1)
(expect (seen-with r5rs printf vector-map) (- -))
(expect (seen-with r5rs-syntax cons) (-))
(expect (let ([do #f]) (import r5rs-syntax) (do ([i 0 (+ i 1)]) ((= i 2) i))) 2)
(expect (seen-with ieee syntax-rules) (-))
(expect (let () (import-only ieee) (cond [(assv 2 '((2 . 3))) => cdr] [else 0])) 3)

;; A module's expressions run after the variable definitions, those of the body around it too.
(expect (effects
         (let ()
           (module first () (define a (note 'a)) (note later))
           (module second () (module inner () (note 'inner)) (define b (note 'b)) (note 'second))
           (define later (note 'later))
           (note 'body)))
        (a b later later inner second body))

;; At the top level, each module is a body of its own.
(define log '())
(module () (module () (set! log (cons stage log))) (define stage 'defined))
(define copied log)
(expect copied (defined))

;; Names that import-only hides are still different names.
(module compass (heading)
  (import-only (only scheme define-syntax syntax-rules quote))
  (define-syntax heading (syntax-rules (north) [(_ north) 'up] [(_ other) 'elsewhere])))
(expect (let () (import-only compass) (heading south)) elsewhere)
(expect (let () (import-only compass) (heading north)) up)

(report)
