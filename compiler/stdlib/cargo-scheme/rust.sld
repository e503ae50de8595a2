;;; Calling Rust.

(define-library (cargo-scheme rust)
  (export define-rust rust-crate)
  (import (only (cargo-scheme primitives) define-rust rust-crate)))
