(define-library (shop till)
  (export total state ring-up! double-rate! round-up! with-greeting apply-to-level define-alarm
          tick! ticks assign!)
  (import (scheme base) (only (chezscheme) fluid-let) (shop tools))
  (begin
    (define total 0)
    (define rate 2)
    (define level 0)
    (define alarms 0)
    (define (rounded x) (floor x))
    (define (greeting) 'hello)
    (define (state) (list total rate level alarms (rounded 1.5) (greeting)))

    (define-syntax ring-up!
      (syntax-rules ()
        ((_ amount ...) (begin (set! total (+ total amount)) ...))))

    (define-syntax double-rate!
      (syntax-rules ()
        ((_) (increase! rate rate))))

    (define-syntax round-up!
      (syntax-rules ()
        ((_) (set! rounded ceiling))))

    (define-syntax with-greeting
      (syntax-rules ()
        ((_ word body) (fluid-let ((greeting (lambda () word))) body))))

    (define-syntax apply-to-level
      (syntax-rules ()
        ((_ operator value) (operator level value))))

    (define-syntax define-alarm
      (syntax-rules ()
        ((_ name) (define-syntax name (syntax-rules () ((_) (set! alarms (+ alarms 1))))))))

    (define-syntax assign!
      (syntax-rules ()
        ((_ variable value) (set! variable value))))

    (define-counter tick! ticks)))
