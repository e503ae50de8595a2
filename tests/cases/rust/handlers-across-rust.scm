;; Handlers hold across a call through Rust. Rust code that looks at an error is a handler too, the
;; innermost; but it has no answer for `raise-continuable`.
(import (scheme base) (cargo-scheme rust) (check))

(define-rust through "|vm: &mut Scheme, f: Procedure| f.call::<Handle>(vm, ())")
(define-rust or-zero "|vm: &mut Scheme, f: Procedure| f.call::<i64>(vm, ()).unwrap_or(0)")
(define-rust nth "|items: Vec<i64>, index: usize| items[index]")
(define-rust give-up "|_: &mut Scheme| -> i64 { panic!(\"no way\") }")

(define place (make-parameter 'outside))
(define (ask) (parameterize ((place 'inside)) (raise-continuable 'where)))
(define (caught thunk) (guard (problem (#t problem)) (thunk)))
(define (answering answer thunk) (with-exception-handler (lambda (question) (answer)) thunk))

(expect (answering place (lambda () (through ask))) inside)
(expect (answering place (lambda () (through (lambda () (through ask))))) inside)
(expect (answering (lambda () 7) (lambda () (or-zero ask))) 7)
(expect (answering (lambda () 7) (lambda () (through (lambda () (guard (problem (#f 0)) (ask)))))) 7)
(expect (answering (lambda () 7)
                   (lambda () (answering (lambda () (+ 1 (ask))) (lambda () (through ask)))))
        8)
(expect (caught (lambda () (through ask))) where)
(expect (caught (lambda () (through (lambda () (raise 'up))))) up)

(expect (caught (lambda () (or-zero (lambda () (raise 'up))))) 0)
(expect (caught (lambda () (or-zero (lambda () (guard (problem (#f 1)) (car '())))))) 0)

(expect (error-object? (caught (lambda () (through (lambda () (nth '() 1)))))) #t)
(expect (error-object-message (caught give-up)) "Rust code panicked: no way")

(report)
