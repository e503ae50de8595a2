; A worker has the program's Rust and C procedures, and a callback can wait for another thread.
(import (scheme base) (check) (srfi 18) (cargo-scheme parallel) (cargo-scheme rust)
        (only (chezscheme) foreign-procedure load-shared-object))

(define-rust double "|n: i64| 2 * n")
(define-rust call "|vm: &mut Scheme, thunk: Procedure| thunk.call::<Handle>(vm, ())")
(load-shared-object "libc.so.6")
(define absolute (foreign-procedure "abs" (int) int))

(expect (parallel-map (lambda (n) (call (lambda () (double (absolute n))))) '(-1 2)) (2 4))

(define (start thunk) (thread-start! (make-thread thunk)))
(define (nested n seconds) (start (lambda () (call (lambda () (thread-sleep! seconds) n)))))
(expect (map thread-join! (list (nested 1 0.01) (nested 2 0.05) (nested 3 0.02))) (1 2 3))
(expect (call (lambda () (thread-join! (start (lambda () (guard (e (#t e)) (raise 'caught))))))) caught)
(report)
