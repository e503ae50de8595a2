;; A condition knows where it was first raised, however that was done and whatever became of it.
(import (scheme base) (cargo-scheme errors) (check))

(define-syntax caught
  (syntax-rules ()
    ((_ expression) (guard (e (#t e)) (list expression)))))

(define-record-type refusal (make-refusal) refusal?)

(define (first-of x) (+ 1 (car x)))
(define (refuse) (list (raise (make-refusal))))
(define (ask) (list (raise-continuable (make-refusal))))
(define (pass-on) (guard (e (#t (list (raise e)))) (list (first-of 5))))
(define (descend n) (if (= n 0) (first-of n) (+ 1 (descend (- n 1)))))

(expect (condition-position (caught (first-of 5))) "errors-origins.scm:10:27")
(expect (condition-position (caught (refuse))) "errors-origins.scm:11:24")
(expect (condition-position (caught (ask))) "errors-origins.scm:12:21")
(expect (condition-position (caught (pass-on))) "errors-origins.scm:10:27")
(expect (car (condition-backtrace (caught (descend 100000)))) "first-of at errors-origins.scm:10:27")
(expect (< (length (condition-backtrace (caught (descend 100000)))) 10) #t)
(expect (condition-position (make-refusal)) #f)
(expect (condition-backtrace (caught (raise 42))) ())

(define kept (caught (refuse)))
(do ((turn 0 (+ turn 1))) ((= turn 20000))
  (caught (vector (make-vector 100) (refuse))))
(expect (condition-position kept) "errors-origins.scm:11:24")

(report)
