#!mzscheme
;; module->namespace evaluates as if in the module's body: with its private variables and macros, in
;; its one instance.
(module safe mzscheme
  (provide deposit! balance)
  (define held 0)
  (define-syntax doubled (syntax-rules () [(_ n) (* 2 n)]))
  (define (deposit! n) (set! held (+ held n)))
  (define (balance) held))
(require safe)
(deposit! 21)
(define inside (module->namespace 'safe))
(write (eval '(doubled held) inside))
(newline)
(eval '(set! held 5) inside)
(write (balance))
(newline)
