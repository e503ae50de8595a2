#!ganz
;;; Where a module may be included, what its imports mean there, and how often it is evaluated.

(include-module (check))

(module gauge (import start) (export read! make-mark mark?)
  (define-record-type mark (make-mark) mark?)
  (define level start)
  (define (read!) (set! level (+ level 1)) level))

;; Each evaluation of an inclusion has its own imports, state and record types.
(define (new-gauge start)
  (include-module gauge)
  (vector read! make-mark mark?))
(define low (new-gauge 0))
(define high (new-gauge 100))
(define (read-from gauge) ((vector-ref gauge 0)))
(expect (list (read-from low) (read-from high) (read-from low)) (1 101 2))
(expect (map (lambda (it) ((vector-ref it 2) ((vector-ref low 1)))) (list low high)) (#t #f))

;; A module without import identifiers has one instance.
(module serial (import) (export serial!)
  (define last 0)
  (define (serial!) (set! last (+ last 1)) last))
(expect (let () (include-module serial) (serial!)) 1)
(expect (let () (include-module serial) (serial!)) 2)

;; An import is the includer's binding, not a copy of its value, and may have a standard name.
(module viewer (import car shown) (export view) (define (view) (car shown)))
(expect (let ((car cdr) (shown '(1 . 2))) (include-module viewer) (set! shown '(3 . 4)) (view)) 4)

;; Without a name, a module is included where it stands. Only its exports come out.
(expect (let ((base 2) (scratch 'mine))
          (module (import base) (export cube)
            (define scratch (* base base))
            (define cube (* scratch base)))
          (list cube scratch))
        (8 mine))

;; In an import clause, a module lends its exports and passes on its imports, as renamed.
(module pair-of (import left right) (export both swapped)
  (define both (list left right))
  (define swapped (list right left)))
(module framed (import frame (include-module (rename pair-of (left top)))) (export picture)
  (define picture (list frame both)))
(expect (let ((frame 'oak) (top 1) (right 2)) (include-module framed) picture) (oak (1 2)))

;; What a body includes counts as defined there, so it can be exported.
(module origin (import) (export both)
  (define left 0)
  (define right 0)
  (include-module pair-of))
(expect (let () (include-module origin) both) (0 0))

(define left 'l)
(define right 'r)
(define-syntax seen-with
  (syntax-rules ()
    ((_ set name ...) (let ((name '-) ...) (include-module set) (list name ...)))))
(expect (seen-with (only pair-of both) both swapped) ((l r) -))
(expect (seen-with (except pair-of both) both swapped) (- (r l)))
(expect (seen-with (prefix pair-of my-) my-both both) ((l r) -))
(expect (seen-with (rename pair-of (both swapped) (swapped both)) both) ((r l)))
(expect (seen-with (rename pair-of (left right) (right left)) both) ((r l)))
(expect (seen-with (rename (prefix pair-of p) (left right) (pboth it)) it) ((r r)))

;; rename acts on every import identifier and export that has the name by then.
(define middle 'm)
(expect (seen-with (rename (rename pair-of (left right)) (right middle)) both) ((m m)))
(expect (let ((cell 'c))
          (include-module (prefix (rename (rename pair-of (both left)) (left cell)) new-))
          new-cell)
        (c r))

;; A body keeps the module names that were in scope where it was declared.
(module source (import) (export water) (define water 'spring))
(module tap (import cup) (export drink) (include-module source) (define drink (list cup water)))
(module source (import) (export water) (define water 'sea))
(expect (let ((cup 'mug)) (include-module tap) drink) (mug spring))

;; A module's name does not hide a standard binding from other modules.
(module square (import) (export corners) (define corners 4))
(module tiling (import (include-module square)) (export tiles) (define tiles (square corners)))
(expect (let () (include-module tiling) tiles) 16)

;; At the top level an export may replace a definition, such as that of its own module's name.
(module lamp (import) (export lamp) (define lamp 'lit))
(include-module lamp)
(expect lamp lit)

;; A module may be an import, or an export.
(module bottling (import supply) (export bottle) (include-module supply) (define bottle water))
(expect (seen-with (rename bottling (supply source)) bottle) (sea))
(module toolbox (import) (export negation)
  (module negation (import n) (export negated) (define negated (- n))))
(expect (let ((n 3)) (include-module toolbox) (include-module negation) negated) -3)

;; A module in a file is included like any other, and may include its own.
(expect (let ((separator "/")) (include-module (text joining)) (join '(a b c))) "a/b/c")

;; An import identifier means what it does in the includer's whole scope, later definitions too.
(module window (import shown) (export view) (define (view) shown))
(module relay (import (include-module window)) (export look) (define (look) (view)))
(define shown 'outer)
(expect (let () (include-module window) (define shown 'inner) (view)) inner)
(expect (let () (include-module relay) (define shown 'inner) (look)) inner)

(module evens (import odd-count?) (export even-count?)
  (define (even-count? l) (or (null? l) (odd-count? (cdr l)))))
(module odds (import even-count?) (export odd-count?)
  (define (odd-count? l) (and (pair? l) (even-count? (cdr l)))))
(expect (let () (include-module evens) (include-module odds) (even-count? '(a b))) #t)

;; But an export is bound in what follows, so a module may wrap the binding that it hides.
(module louder (import voice) (export loud) (define (loud) (list (voice) '!)))
(define (speak) 'hi)
(expect (let () (include-module (rename louder (voice speak) (loud speak))) (speak)) (hi !))

;; A module assigns its own variables, exported or not, also through its macros.
(module score (import) (export points win! reset!)
  (define points 0)
  (define (win!) (set! points (+ points 1)))
  (define-syntax reset! (syntax-rules () ((_) (set! points 10)))))
(include-module score)
(expect (begin (reset!) (win!) points) 11)
(expect (let ((points 0)) (set! points 1) points) 1)

(report)
