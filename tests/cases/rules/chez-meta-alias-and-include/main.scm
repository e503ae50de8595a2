;;; meta, meta-cond, alias and include.

(import (check))

;; A meta variable serves transformers and later meta definitions, and may call itself.
(meta define (digits n) (if (< n 10) 1 (+ 1 (digits (quotient n 10)))))
(meta define limit (digits 1000))
(define-syntax (fits? form) (syntax-case form () [(_ n) (<= (digits (datum n)) limit)]))
(expect (list (fits? 9999) (fits? 10000)) (#t #f))

;; It may use macros, and may build syntax that names run-time variables.
(define-syntax doubled (syntax-rules () [(_ e) (* 2 e)]))
(expect (let ([width 3])
          (meta define area #`(* width #,(doubled 2)))
          (define-syntax (measure form) area)
          (measure))
        12)

;; The prefix passes through macros, begin, module and include.
(meta define-record-type unit (fields name))
(meta begin
      (define (even-length? l) (or (null? l) (odd-length? (cdr l))))
      (define (odd-length? l) (and (pair? l) (even-length? (cdr l)))))
(meta module (scale) (define factor 3) (define (scale n) (* factor n)))
(meta include "parts/limits.ss")
(define-syntax (summary form)
  #`(list #,(unit-name (make-unit "ohm")) #,(even-length? '(1 2)) #,(scale lowest)))
(expect (summary) ("ohm" #t 15))

;; Inside another, the prefix changes nothing.
(meta begin (meta define base 2) (define cubed (expt base 3)))
(expect (let-syntax ([value (lambda (form) cubed)]) value) 8)

;; A module may export one.
(module sizes (word-size) (meta define word-size 8))
(expect (let () (import sizes) (define-syntax (bits form) (* 8 word-size)) (bits)) 64)

;; meta-cond stops at the first true test, and expands that clause alone.
(expect (meta-cond [(> limit 9) (if)] [limit 'ignored 'second] [(car '()) 'third]) second)
(expect (meta-cond [#f 1] [else 2 3]) 3)
(expect (eq? (meta-cond [#f 1]) (void)) #t)
(expect (let () (meta-cond [(even? limit) (define a 1) (define b 2)]) (+ a b)) 3)

;; An alias is the same binding: of a variable, a keyword or a module.
(expect (let ([n 1]) (alias m n) (set! m (+ m n)) (list n (free-identifier=? #'m #'n))) (2 #t))
(expect (let () (alias otherwise else) (alias choose cond) (choose [#f 1] [otherwise 2])) 2)
(module colours (sky) (define sky 'blue))
(expect (let () (alias hues colours) (import hues) sky) blue)
(expect (let ([n 1]) (alias m n) (let ([n 2]) m)) 1)

;; At the top level it follows the name, even one that is bound only later.
(alias weather forecast)
(define forecast 'rain)
(expect weather rain)
(define-syntax forecast (identifier-syntax 'sun))
(expect weather sun)

;; Included forms are scoped where the include stands, as definitions or as an expression.
(expect (let () (include "parts/limits.ss") (define spread (- highest lowest)) spread) 45)
(expect (let ([side 4]) (+ 1 (include "parts/square.ss"))) 17)

;; They are scoped where the keyword is, whoever wrote the file's name.
(define-syntax (square-here form)
  (syntax-case form ()
    [(keyword) (with-implicit (keyword include) #'(include "parts/square.ss"))]))
(define-syntax square-of (syntax-rules () [(_ n file) (let ([side n]) (include file))]))
(expect (let ([side 3]) (list (square-here) (square-of 5 "parts/square.ss"))) (9 25))

(report)
