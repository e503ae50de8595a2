#!tower
;;; What a module sees, what it exports, and how far an import reaches.

(import (check))
(begin-for-syntax (import syntax-case))

;; A module neither sees nor touches the top level.
(define colour 'top)
(define (min a b) 'top)
(module sealed (peek least)
  (define shade 'private)
  (define (peek) colour)
  (define least (min 1 2)))
(import sealed)
(expect least 1)
(expect-error (peek))
(expect-error shade)

;; An export is the ground level's binding at the module's end.
(module plain (flavour) (define flavour 'plain))
(module last-import (flavour)
  (define flavour 'own)
  (import plain)
  (begin-for-syntax (define flavour 'meta)))
(module last-definition (flavour)
  (import plain)
  (define flavour 'own))
(import last-import (lambda (name) 'imported))
(import last-definition (lambda (name) 'defined))
(expect (list imported defined) (plain own))

;; An unbound export takes a name away, a standard one too; `scheme` gives that back.
(module no-roots (sqrt))
(define (root-before) (sqrt 9))
(import no-roots)
(expect (root-before) 3)
(expect-error (sqrt 9))
(import scheme (lambda (name) (and (eq? name 'sqrt) name)))
(expect (sqrt 16) 4)

;; The renamer is any expression of the level above.
(module trio (one two three) (define one 1) (define two 2) (define three 3))
(begin-for-syntax
  (define (by table) (lambda (name) (cond ((assq name table) => cadr) (else #f)))))
(define three 'kept)
(import trio (by '((one two) (two one))))
(expect (list one two three) (2 1 kept))

;; An import reaches to the next import or definition, and so does a template's view of it.
(module red (light) (define light 'red))
(module green (light) (define light 'green))
(module crossing (seen)
  (define (before) light)
  (import red)
  (define-syntax then (lambda (form) (syntax light)))
  (import green)
  (define (later) light)
  (define light 'own)
  (define seen (list (before) (then) (later) light)))
(import crossing)
(expect seen (own red green own))

;; A definition never assigns an import; set! does, through a re-export too.
(module well (depth sound) (define depth 10) (define (sound) depth))
(module pipe (depth) (import well))
(module drain () (import well) (define depth 0))
(import drain)
(import well)
(expect (sound) 10)
(import pipe)
(set! depth 7)
(expect (sound) 7)

;; A macro may write a module, whose exports go by their spelling.
(define-syntax define-doubler
  (syntax-rules ()
    ((_ name source) (module name (result) (import source) (define result (* 2 depth))))))
(define-doubler twice-as-deep well)
(import twice-as-deep)
(expect result 14)

;; The names of an import that a macro writes are that macro's own.
(define light 'mine)
(define-syntax define-signal
  (syntax-rules () ((_ name module) (begin (import module) (define name light)))))
(define-signal signal green)
(expect (list signal light) (green mine))

;; The forms of the dialect are bindings like any other.
(module rebel (outcome)
  (define (import n) (+ n 1))
  (define module 1)
  (define outcome (import module)))
(import rebel)
(expect outcome 2)

;; A module's name may be declared again, and one that a module declares is its own.
(module edition (number) (define number 1))
(import edition (lambda (name) 'old))
(module edition (number) (define number 2))
(import edition)
(expect (list old number) (1 2))

(module host (guest) (module edition (number) (define number 3)) (import edition)
  (define guest number))
(import host)
(import edition)
(expect (list guest number) (3 2))

;; In a module that a macro writes, the macro's names and its user's stay apart.
(define-syntax define-scaled
  (syntax-rules ()
    ((_ name export definition e)
     (module name (export product)
       (define (product) (scale e))
       (define factor 10)
       definition
       (define (scale n) (* factor n))
       (define offset 1)))))
(define-scaled tenfold offset (define factor 2) (abs factor))
(import tenfold)
(expect (list (product) offset) (20 1))

;; A module's macro may assign that module's private variable wherever it is used.
(module stepper (step!)
  (define steps 0)
  (define-syntax step! (lambda (form) (syntax (begin (set! steps (+ steps 1)) steps)))))
(import stepper)
(expect (list (step!) (step!)) (1 2))

(report)
