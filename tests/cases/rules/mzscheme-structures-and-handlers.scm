#!mzscheme
;;; `define-struct`, `with-handlers`, and variables that have no value yet.

(require (library (check)))

(module vessels mzscheme
  (provide (struct boat (name length)) (struct ferry (cars)))
  (define-struct boat (name length))
  (define-struct (ferry boat) (cars)))
(require vessels)
(define-struct (night-ferry ferry) (name))
(define owl (make-night-ferry 'owl 80 40 'by-night))
(set-boat-length! owl 81)
(expect (list (boat-name owl) (boat-length owl) (ferry-cars owl) (night-ferry-name owl))
        (owl 81 40 by-night))
(expect (list (boat? owl) (ferry? (make-boat 'skiff 3)) (vector? owl) (procedure? owl))
        (#t #f #f #f))
(expect (list (struct-type? struct:ferry) (struct-type? owl)) (#t #f))
(expect (equal? (make-boat 'twin 1) (make-boat 'twin 1)) #f)

;; Each evaluation makes a new type.
(define (new-kind) (define-struct kind ()) (cons make-kind kind?))
(expect ((cdr (new-kind)) ((car (new-kind)))) #f)

(define-syntax outcome
  (syntax-rules ()
    ((_ e) (with-handlers ((exn:fail:contract? (lambda (x) 'contract))
                           (exn:fail? exn-message)
                           (symbol? list))
             e))))
(expect (outcome (ferry-cars (make-boat 'skiff 3))) contract)
(expect (outcome (make-boat 'skiff)) contract)
(expect (outcome (vector-ref (vector) 0)) contract)
(expect (outcome never-defined) contract)
(expect (outcome (error 'dock "berth ~a is ~s" 4 "full")) "dock: berth 4 is \"full\"")
(expect (outcome (error "adrift:" 'owl "x")) "adrift: owl \"x\"")
(expect (outcome (raise 'flare)) (flare))
(expect (outcome (values 1 2)) 1 2)
(expect (begin0 (values 1 2) 3) 1 2)

;; The body is left before a test or a handler runs, and what no test accepts goes further out.
(expect (effects (outcome (with-handlers (((lambda (x) (note 'test) #f) void))
                            (dynamic-wind void (lambda () (raise 'up)) (lambda () (note 'left))))))
        (left test))
(expect (outcome (with-handlers ((number? (lambda (n) (raise 'again))) (symbol? void)) (raise 1)))
        (again))

(module eager mzscheme
  (provide attempts)
  (define (attempt thunk) (with-handlers ((exn:fail:contract? (lambda (x) 'too-soon))) (thunk)))
  (define (all) (map attempt (list (lambda () tide) (lambda () (ebb)) (lambda () (buoy? 1)))))
  (define before (all))
  (define tide 'high)
  (define (ebb) 'low)
  (define-struct buoy ())
  (define attempts (list before (all))))
(require eager)
(expect attempts ((too-soon too-soon too-soon) (high low #f)))

(report)
