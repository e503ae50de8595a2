;;; Calling Rust. Of the libraries under this name, it is the only one that programs may import.

(define-library (cargo-scheme rust)
  (export define-rust rust-crate)
  (import (only (cargo-scheme primitives) define-rust rust-crate)))
