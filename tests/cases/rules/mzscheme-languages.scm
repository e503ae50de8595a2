#!mzscheme
;;; Modules as languages, and whose implicit forms the output of a macro gets.

(require (library (check)))

(module noting mzscheme
  (require (library (check)))
  (provide (all-from-except mzscheme #%app) (rename noted-call #%app))
  (define-syntax noted-call
    (syntax-rules (:=)
      ((_ name := value) (define name value))
      ((_ f argument ...) (begin (note 'f) (f argument ...))))))
(module plain-macros mzscheme
  (provide plain-rule plain-case)
  (define-syntax plain-rule (syntax-rules () ((_ f x) (f x))))
  (define-syntax (plain-case form) (syntax-case form () ((_ f x) #'(f x)))))
(module noted noting
  (require plain-macros)
  (provide run noted-rule noted-case limit)
  (limit := 3)
  (define (run)
    (let again ((n (plain-rule abs (plain-case - 1))))
      (cond ((< n 2) (again 2))
            (else `(,n)))))
  (define-syntax noted-rule (syntax-rules () ((_ f x) (f x))))
  (define-syntax (noted-case form) (syntax-case form () ((_ x) #'(list x)))))
(require noted)
(expect limit 3)
(expect (effects (run)) (< again <))
(expect (effects (noted-rule abs (+ 1 2))) (abs))
(expect (effects (noted-case (+ 1 2))) (list))

;; Literals and unbound names. A name that is defined later is not unbound.
(module tagging mzscheme
  (provide (all-from-except mzscheme #%datum #%top) (rename literal #%datum) (rename free #%top))
  (define-syntax literal (syntax-rules () ((_ . datum) '(literal datum))))
  (define-syntax free (syntax-rules () ((_ . name) '(free name)))))
(module tagged tagging
  (provide tags tag-with)
  (define (tags) (list 1 "two" '3 four five))
  (define five 'bound)
  (define-syntax tag-with (syntax-rules () ((_ x) (list #\a nowhere x)))))
(require tagged)
(expect (tags) ((literal 1) (literal "two") 3 (free four) bound))
(expect (tag-with 6) ((literal #\a) (free nowhere) 6))

;; The implicit forms are bindings like any other, and may be written out.
(module explicit mzscheme
  (provide results)
  (define level 'module)
  (define results
    (list (let-syntax ((#%app (syntax-rules () ((_ item ...) '(item ...))))) (1 2))
          (#%app + 1 (#%datum . 2))
          (let ((level 'local)) (#%top . level))
          ())))
(require explicit)
(expect results ((1 2) 3 module ()))

;; A body may be data for `#%module-begin`, or be given more forms.
(module listing mzscheme
  (provide (rename list-body #%module-begin))
  (define-syntax list-body
    (syntax-rules ()
      ((_ name item ...) (#%plain-module-begin (provide name) (define name '(item ...)))))))
(module shopping listing basket eggs (2 loaves))
(module open-house mzscheme
  (provide (all-from-except mzscheme #%module-begin) (rename open-body #%module-begin))
  (define-syntax (open-body form)
    (syntax-case form ()
      ((_ item ...)
       #`(#%module-begin #,(datum->syntax-object form '(provide (all-defined))) item ...)))))
(module porch open-house
  (define-syntax (steps form) #'3)
  (define door 'ajar))
(require shopping porch)
(expect (list basket (steps) door) ((eggs (2 loaves)) 3 ajar))

;; A language of nothing but procedures of one argument, whose body is a Church numeral.
(module pure mzscheme
  (provide (rename abstraction lambda) (rename application #%app) (rename numeral #%module-begin))
  (define-syntax abstraction (syntax-rules () ((_ (x) body) (lambda (x) body))))
  (define-syntax application (syntax-rules () ((_ f x) (f x))))
  (define-syntax numeral
    (syntax-rules ()
      ((_ term) (#%plain-module-begin (provide value) (define value ((term add1) 0)))))))
(module two-squared pure
  ((lambda (n) (n n)) (lambda (f) (lambda (x) (f (f x))))))
(require two-squared)
(expect value 4)

;; A library of another dialect is a language with the usual implicit forms.
(module borrowed (library (scheme base))
  (define-syntax nothing (syntax-rules () ((_) (square 0))))
  (write-string (number->string (nothing)))
  (newline))
(require borrowed)

(report)
