(library (geometry)
  (export hypot)
  (import (cargo-scheme rust))
  (define-rust hypot "f64::hypot"))
