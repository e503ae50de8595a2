;;; A script is its own interaction environment.

(import (check))

(define level 1)
(define (current) level)
(define-syntax swap! (syntax-rules () [(_ a b) (let ([t a]) (set! a b) (set! b t))]))

(expect (eval 'level) 1)
(eval '(set! level 2))
(expect (current) 2)
(eval '(define level 3))
(eval '(define (current) (- level)))
(expect (list level (current)) (3 -3))
(expect (eval '(let ([a 1] [t 2]) (swap! a t) (list a t))) (2 1))

;; A name may be used before evaluated code defines it.
(define (greet) (greeting "you"))
(expect-error (greet))
(expect (top-level-bound? 'greeting) #f)
(load "greetings.ss")
(expect (list (greet) (top-level-bound? 'greeting)) ("hello, you" #t))
(expect (eval '(polite "all")) "hello, all")
(expect (eval '(even-length? '(1 2))) #t)
(expect (eval 'flavour) plain)

;; A transformer sees what was defined before it.
(eval '(define (cube n) (* n n n)))
(eval '(define-syntax cubed (lambda (form) (cube (cadr (syntax->datum form))))))
(expect (eval '(cubed 3)) 27)

;; A definition that fails leaves its variable without a value.
(expect-error (eval '(define broken (car '()))))
(expect-error (eval 'broken))
(expect-error (eval 'defined-below))
(define defined-below 'here)
(expect (eval 'defined-below) here)

;; A library may be declared, and declared again.
(eval '(library (colour) (export hue) (import (rnrs)) (define hue 'red)))
(expect (eval 'hue (environment '(colour))) red)
(eval '(library (colour) (export hue) (import (rnrs)) (define hue 'blue)))
(eval '(import (colour)))
(expect (eval 'hue) blue)

(define-top-level-value 'held car)
(set-top-level-value! 'level 'set)
(expect (list (eq? (top-level-value 'held) car) level) (#t set))

(define copy (copy-environment (scheme-environment)))
(eval '(define level 'copied) copy)
(expect (list level (eval 'level copy)) (set copied))
(expect (parameterize ([interaction-environment copy]) (eval 'level)) copied)

(expect (guard (c [(i/o-file-does-not-exist-error? c) 'missing]) (load "absent.ss")) missing)
(expect (guard (c [(lexical-violation? c) 'unreadable]) (load "unclosed.ss")) unreadable)

(report)
