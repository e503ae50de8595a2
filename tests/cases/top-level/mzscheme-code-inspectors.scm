#!mzscheme
;;; Under a weaker code inspector, a module's protected exports, body and declaration are out of
;;; reach.

(require (library (check)))

(module vault mzscheme
  (provide (protect secret) peek open)
  (define secret 7)
  (define open 8)
  (define-syntax peek (syntax-rules () [(_) secret])))
(require vault)

(define (outcome thunk)
  (with-handlers ([exn:fail:syntax? (lambda (problem) 'syntax)]
                  [exn:fail:contract? (lambda (problem) 'contract)])
    (thunk)))
(define (try form) (outcome (lambda () (eval form))))

(expect (try 'secret) 7)
(parameterize ([current-code-inspector (make-inspector)])
  (expect (try 'secret) syntax)
  (expect (try '(list open (peek))) (8 7))
  (expect (try '(module thief mzscheme (require vault) (display secret))) syntax)
  (expect (try '(module vault mzscheme (provide open) (define open 0))) contract)
  (expect (outcome (lambda () (module->namespace 'vault))) contract)
  (try '(module own mzscheme (provide n) (define n 1)))
  (try '(module own mzscheme (provide n) (define n 2)))
  (expect (dynamic-require 'own 'n) 2))
(expect (dynamic-require 'vault 'open) 8)
(try '(module own mzscheme (provide n) (define n 3)))
(expect (dynamic-require 'own 'n) 3)
(report)
