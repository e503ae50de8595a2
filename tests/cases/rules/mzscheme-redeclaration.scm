#!mzscheme
;;; A later declaration replaces a module's variables and macros, at every phase.

(compile-enforce-module-constants #f)
(require (library (check)))

(module log mzscheme
  (provide enter! entries!)
  (define entries '())
  (define (enter! x) (set! entries (cons x entries)))
  (define (entries!) (begin0 (reverse entries) (set! entries '()))))
(require log)

;; Before it has run, only the last declaration does. After, each runs at once, with its imports.
(module tariff mzscheme
  (require log) (provide rate name) (define rate 1) (define name 'a) (enter! 1))
(module meter mzscheme (require tariff) (provide reading) (define (reading) (list rate name)))
(module tariff mzscheme
  (require log) (provide rate name) (define rate 2) (define name 'b) (enter! 2))
(expect (entries!) ())
(require meter)
(expect (list (entries!) (reading)) ((2) (2 b)))
(module surcharge mzscheme (require log) (enter! 'surcharge))
(module tariff mzscheme (require log surcharge) (provide rate) (define rate 3) (enter! 3))
(expect (list (entries!) (reading)) ((surcharge 3) (3 b)))
(module tariff mzscheme (provide name) (define name 'd))
(expect (reading) (3 d))

;; A variable that only a declaration which never ran defines has no value.
(module draft mzscheme (provide clause) (define clause 1))
(module reader mzscheme (require draft) (provide clause cite) (define (cite) clause))
(module draft mzscheme)
(require reader)
(expect-error (cite))
(expect-error clause)

;; Macros are replaced under every name that they have, and inside other macros.
(module motto mzscheme (provide say) (define-syntax (say form) #''old))
(module crier mzscheme
  (require motto)
  (provide say shout)
  (define-syntax shout (syntax-rules () ((_) (list (say))))))
(require crier)
(expect (list (say) (shout)) (old (old)))
(module motto mzscheme
  (provide say)
  (define-for-syntax word 'new)
  (define-syntax (say form) #`'#,word))
(expect (list (say) (shout)) (new (new)))
(module listener mzscheme (require crier motto) (provide heard) (define heard (shout)))
(require listener)
(expect heard (new))

;; Transformers get the new variables: here, and in each later module.
(module scale mzscheme (provide factor) (define factor 10))
(module ruler mzscheme
  (require-for-syntax scale)
  (provide unit)
  (define-syntax (unit form) #`#,factor))
(require ruler)
(expect (unit) 10)
(module scale mzscheme (provide factor) (define factor 20))
(expect (unit) 20)
(module scale mzscheme (provide factor) (define factor 30))
(module survey mzscheme (require ruler) (provide measured) (define measured (unit)))
(require survey)
(expect (list (unit) measured) (30 30))

;; A macro may write the declarations.
(define-syntax declare-level
  (syntax-rules ()
    ((_ module-name name n) (module module-name mzscheme (provide name) (define name n)))))
(declare-level gauge level 1)
(require gauge)
(declare-level gauge level 2)
(expect level 2)

;; An import that a new declaration has dropped is part of no cycle.
(module host mzscheme)
(module guest mzscheme (require host))
(module guest mzscheme (require log) (enter! 'guest))
(module host mzscheme (require log guest) (enter! 'host))
(require host)
(expect (entries!) (guest host))

(report)
