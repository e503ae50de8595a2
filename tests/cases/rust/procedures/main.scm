;;; Rust functions as procedures: conversions, errors, and calls back into Scheme.

(import (scheme base) (scheme eval) (cargo-scheme rust) (check) (sorting))

(define-rust hypot "f64::hypot")
(define-rust parse "|text: String| text.parse::<i32>()")
(define-rust words "|text: String| text.split(' ').map(Symbol::from).collect::<Vec<_>>()")
(define-rust trim "str::trim")
(define-rust checksum "|bytes: &[u8]| bytes.iter().fold(0, |sum, byte| sum ^ byte)")
(define-rust new-counter "|| Opaque::new(std::cell::Cell::new(0))")
(define-rust count! "|counter: Opaque<std::cell::Cell<i32>>| counter.replace(counter.get() + 1)")

(define (message thunk) (guard (problem (#t (error-object-message problem))) (thunk)))

(expect (hypot 3 4) 5.0)
(expect (map parse '("1" "-2")) (1 -2))
(expect (message (lambda () (parse "one"))) "invalid digit found in string")
(expect (words "a b") (a b))
(expect (trim " a ") "a")
(expect (checksum (bytevector 1 2)) 3)
(expect (let ((counter (new-counter))) (count! counter) (count! counter)) 1)
(expect-error (count! 'no-counter))
(expect-error (hypot 1))

(expect (sort-by - '(1 3 2)) (3 2 1))
(expect (guard (problem (#t problem)) (sort-by raise '(oops))) oops)
(expect (call/cc (lambda (k) (sort-by k '(left)))) left)
(expect (eval '(sort-by abs '(-3 2)) (environment '(scheme base) '(sorting))) (2 -3))

(report)
