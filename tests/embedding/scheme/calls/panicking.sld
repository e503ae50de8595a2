;;; A library whose Rust code panics as it starts.

(define-library (calls panicking)
  (export never)
  (import (scheme base) (cargo-scheme rust))
  (begin
    (define-rust never "{ let count: i64 = \"many\".parse().expect(\"a count\"); move || count }")))
