;;; The procedures of the crate `cargo-scheme-zones`.

(define-library (cargo-scheme extensions zones)
  (export %zone-at %offset-when-clocks-show %scan-date)
  (import (cargo-scheme extension))
  (begin
    (define-extension zones %zone-at %offset-when-clocks-show %scan-date)))
