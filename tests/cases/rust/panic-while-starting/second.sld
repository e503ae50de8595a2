(define-library (second)
  (export never)
  (import (scheme base) (cargo-scheme rust))
  (begin
    (define-rust never "{ let n: i64 = \"many\".parse().unwrap(); move || n }")))
