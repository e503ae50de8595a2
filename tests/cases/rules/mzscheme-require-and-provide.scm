#!mzscheme
;;; What each spec imports and exports, also where a macro writes it, and when modules run.

(require (library (check)))

(module compass mzscheme
  (provide north east (rename third south))
  (define north 0)
  (define east 90)
  (define third 180))

;; A name that a spec leaves out is free for the importer to define.
(module picky mzscheme
  (require (only compass north)
           (rename compass down south)
           (prefix to- compass)
           (all-except compass east)
           (prefix-all-except at- compass north south))
  (define east 'own)
  (define at-north 'own)
  (provide seen)
  (define seen (list north down to-east south east at-east at-north)))
(require picky)
(expect seen (0 180 90 180 own 90 own))

;; `all-from` gives the local names, and a binding may arrive by two ways.
(module relay mzscheme
  (provide (all-from-except compass via-east) (rename up top) (rename up up))
  (require (prefix via- compass) (rename compass up north)))
(module both-ways mzscheme
  (require (rename relay north top) compass relay)
  (define via-east 'own)
  (provide ways)
  (define ways (list north up via-south via-east)))
(require both-ways)
(expect ways (0 0 180 own))

;; `all-defined` takes macros and structures, but no import, nothing of another phase, and nothing
;; that a macro has introduced.
(module workshop mzscheme
  (require compass)
  (provide (all-defined-except scrap) (prefix-all-defined w:)
           (prefix-all-defined-except x: define-tool saw))
  (define-for-syntax plan 'drawn)
  (define-syntax define-tool
    (syntax-rules () ((_ name) (begin (define spare 'name) (define name spare)))))
  (define-tool saw)
  (define-tool drill)
  (define scrap 'wood)
  (define-struct peg (size)))
(module visitor mzscheme
  (require workshop)
  (define-values (north plan spare scrap x:saw) (values 1 2 3 4 5))
  (define-tool file)
  (provide found)
  (define found (list saw file w:scrap x:drill (w:peg-size (make-peg 8)))))
(require visitor)
(expect found (saw file wood drill 8))

;; A macro's own import binds the macro's names, and its user's path binds the user's.
(module scribe mzscheme
  (define-syntax define-bearing
    (syntax-rules ()
      ((_ name) (begin (require compass) (provide name) (define name east)))))
  (define-syntax require-quietly (syntax-rules () ((_ path) (require (prefix q: path)))))
  (define-syntax provide-secret
    (syntax-rules () ((_) (begin (define secret 'macro) (provide secret)))))
  (define east 'own)
  (define secret 'user)
  (define-bearing bearing)
  (require-quietly compass)
  (provide-secret)
  (provide written)
  (define written (list east q:east secret)))
(require scribe)
(expect (list bearing secret written) (90 macro (own 90 user)))

;; A macro may write a whole module.
(define-syntax define-constant-module
  (syntax-rules ()
    ((_ module-name name value) (module module-name mzscheme (provide name) (define name value)))))
(define-constant-module gravity pull (* 2 5))
(require gravity)
(expect pull 10)

;; Imports run in the order written, before the body, and once; an empty `only` runs its module too.
(module log mzscheme
  (provide entries enter!)
  (define entries '())
  (define (enter! x) (set! entries (append entries (list x)))))
(module left mzscheme (require log) (enter! 'left))
(module right mzscheme (require log left) (enter! 'right))
(module middle mzscheme (require log) (enter! 'middle))
(module house mzscheme
  (enter! 'house)
  (require log (only middle))
  (begin (begin (require right left)) (provide)))
(require log)
(expect entries ())
(require house right house)
(expect entries (middle left right house))

;; Every name's scope is the whole body, and two macros may expand into each other.
(module seesaw mzscheme
  (provide parity)
  (define parity (list (up? 1 2 3) north))
  (define-syntax up? (syntax-rules () ((_) #t) ((_ x y ...) (down? y ...))))
  (define-syntax down? (syntax-rules () ((_) #f) ((_ x y ...) (up? y ...))))
  (require compass))
(require seesaw)
(expect parity (#f 0))

;; The keywords of patterns are not the language's to keep.
(module terse mzscheme
  (provide (all-from mzscheme) (rename _ blank) (rename => implies))
  (define _ 'blank)
  (define (=> a b) (or (not a) b)))
(require (only terse blank implies))
(expect (list blank (implies #t #f)) (blank #f))

;; At the top level, the later of an import and a definition holds. Module names are apart.
(define north 'defined)
(require compass)
(expect north 0)
(define north 'again)
(define compass 'variable)
(require (prefix c: compass))
(expect (list north c:north compass) (again 0 variable))

(report)
