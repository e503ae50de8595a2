#!tower
;;; Each level has its own bindings, and code on it runs when the level below is expanded.

(import (check))
(begin-for-syntax (import syntax-case))

;; One name, a variable on the ground, a macro above it and a procedure above that.
(define rank 'ground)
(begin-for-syntax
  (begin-for-syntax (define (rank) 2))
  (define-syntax rank (lambda (form) (rank))))
(define-syntax ranks (lambda (form) (quasisyntax (list rank ,(rank)))))
(expect (ranks) (ground 2))

;; The standard bindings are on every level, and a definition hides one on its own level only.
(begin-for-syntax (define (abs n) 'hidden))
(begin-for-syntax
  (define-syntax above (lambda (form) (abs -3))))
(define-syntax magnitudes (lambda (form) (quasisyntax (list ,(above) ,(symbol? (abs -2))))))
(expect (cons (abs -1) (magnitudes)) (1 3 #t))

;; A transformer expression is evaluated at once; the procedure that it makes, at each use.
(begin-for-syntax (define setting 'early))
(define-syntax settings
  (let ((at-definition (symbol->string setting)))
    (lambda (form) (quasisyntax (list ,at-definition ,(symbol->string setting) ,(suffix))))))
(begin-for-syntax
  (set! setting 'late)
  (define (suffix) "!"))
(expect (settings) ("early" "late" "!"))

;; Above the ground too, an unbound name does no harm until it is evaluated.
(define-syntax cautious (lambda (form) (if #t 1 (never-defined))))
(define (reckless) (never-defined))
(expect (cautious) 1)
(expect-error (reckless))

;; The same name may come from another module on each level.
(module metric (unit) (define unit 1000))
(module imperial (unit) (define unit 1760))
(import metric)
(begin-for-syntax (import imperial))
(define-syntax units (lambda (form) (quasisyntax (list unit ,unit))))
(expect (units) (1000 1760))

;; import-for-all serves them all, until one level binds the name otherwise.
(module halving (half) (define (half n) (/ n 2)))
(import-for-all halving (lambda (name) 'split))
(begin-for-syntax
  (define-syntax top (lambda (form) (split 40)))
  (define middle (split (top)))
  (define (split n) 'replaced))
(define-syntax halves (lambda (form) (quasisyntax (list ,middle ,(symbol? (split 0))))))
(expect (cons (split 10) (halves)) (5 10 #t))

;; A macro imported above the ground brings its module's variables to that level.
(module shouting (shout)
  (define mark "!")
  (define-syntax shout (lambda (form) (syntax (string-append "hey" mark)))))
(begin-for-syntax (import shouting))
(define-syntax call (lambda (form) (shout)))
(expect (call) "hey!")

;; quasisyntax nests as quasiquote does.
(expect (syntax-object->datum (quasisyntax (a ,(+ 1 1) ,@(list 3 "b") #(,4)))) (a 2 3 "b" #(4)))
(expect (syntax-object->datum (quasisyntax (quasisyntax (,a ,,(* 2 3))))) (quasisyntax (,a ,6)))
(expect (syntax-debug (syntax compass)) compass)

(define-syntax arity
  (lambda (form)
    (syntax-case form ()
      ((_ operand ...) (with-syntax ((n (length (syntax (operand ...))))) (syntax n))))))
(expect (arity a b c) 3)

;; Each form of a top level is expanded whole before the next is looked at.
(begin-for-syntax (define stage 1))
(define-syntax stage-now (lambda (form) stage))
(define (first-stage) (stage-now))
(define stages (list (stage-now)))
(begin-for-syntax (set! stage 2))
(expect (list (first-stage) stages (stage-now)) (1 (1) 2))

;; Procedures still see the module's later definitions, also those of standard names.
(module parity (even?)
  (define (even? n) (if (= n 0) 'even (odd? (- n 1))))
  (begin-for-syntax 'between)
  (define (odd? n) (if (= n 0) 'odd (even? (- n 1)))))
(import parity)
(expect (even? 3) odd)

;; A local variable hides nothing on another level.
(define form 'ground)
(define-syntax which (lambda (form) (syntax form)))
(expect (which) ground)

(begin-for-syntax (define size 5))
(expect (let ((size 1)) (let-syntax ((above (lambda (form) size))) (list size (above)))) (1 5))

;; Assigning an unbound name is an error when it is evaluated, as referring to one is.
(define (reset!) (set! never-defined 0))
(expect-error (reset!))

(begin-for-syntax (define (raise!) (set! height 2)))
(begin-for-syntax (define height 1) (raise!))
(define-syntax height-now (lambda (form) height))
(expect (height-now) 2)

;; quasisyntax inserts any datum. A symbol means what it does where the macro is used.
(define-syntax names (lambda (form) (quasisyntax (quote (,'a ,(list 'b "c") ,@'(d #(e)))))))
(define-syntax head (lambda (form) (quasisyntax (,'car '(1 2)))))
(expect (names) (a (b "c") d #(e)))
(expect (let ((car cdr)) (head)) (2))

(report)
