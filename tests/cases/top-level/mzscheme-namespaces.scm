#!mzscheme
;;; Each namespace has its own variables, declarations and instances, until one is attached.

(require (library (check)))

(module counter mzscheme
  (provide next! uses)
  (define count 0)
  (define limit 10)
  (define (next!) (set! count (add1 count)) count)
  (define-for-syntax seen 0)
  (define-syntax (uses form) (set! seen (add1 seen)) seen))
(module user mzscheme
  (require counter)
  (provide twice!)
  (define (twice!) (next!) (next!)))
(require counter user)

(define home (current-namespace))
(define (outcome form namespace)
  (with-handlers ([exn:fail? (lambda (problem) 'fails)]) (eval form namespace)))

(define fresh (make-namespace))
(expect (outcome '(require counter) fresh) fails)
(eval '(module counter mzscheme (provide next!) (define (next!) 'other)) fresh)
(eval '(require counter) fresh)
(expect (eval '(next!) fresh) other)
(expect (eval '(next!)) 1)
(expect (with-handlers ([exn:fail:contract? (lambda (problem) 'clash)])
          (namespace-attach-module home 'counter fresh))
        clash)

;; What a module imports is attached with it.
(define sharing (make-namespace))
(namespace-attach-module home 'user sharing)
(eval '(require counter user) sharing)
(expect (eval '(twice!) sharing) 3)
(expect (next!) 4)

(define empty (make-namespace 'empty))
(expect (outcome 'car empty) fails)
(expect (namespace-mapped-symbols empty) ())
(parameterize ([current-namespace empty])
  (namespace-require '(only mzscheme car quote))
  (namespace-set-variable-value! 'items '(a b))
  (expect (eval '(car items)) a)
  (expect (namespace-variable-value 'items) (a b))
  (expect (namespace-variable-value 'other #t (lambda () 'none)) none)
  (expect (length (namespace-mapped-symbols)) 3))

;; A copy does not follow the module's variable.
(module cell mzscheme (provide value bump!) (define value 0) (define (bump!) (set! value 1)))
(namespace-require/copy 'cell)
(eval '(bump!))
(expect (eval 'value) 0)
(expect (dynamic-require 'cell 'value) 1)

(define inside (module->namespace 'counter))
(eval '(define extra (* 2 limit)) inside)
(eval '(define count 100) inside)
(expect (eval 'extra (module->namespace 'counter)) 20)
(expect (next!) 101)
(expect (with-handlers ([exn:fail:contract? (lambda (problem) 'closed)])
          (module->namespace 'mzscheme))
        closed)

(parameterize ([current-module-name-prefix 'my-])
  (eval '(module tool mzscheme (provide kind) (define kind 'prefixed))))
(expect (dynamic-require 'my-tool 'kind) prefixed)
(report)
