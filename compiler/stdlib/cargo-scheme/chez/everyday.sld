;;; The smallest things that programs for Chez Scheme and MzScheme take for granted.

(define-library (cargo-scheme chez everyday)
  (export void add1 sub1 box box? unbox set-box!)
  (import (cargo-scheme primitives))
  (begin
    (define (void) (if #f #f))
    (define (add1 z) (+ z 1))
    (define (sub1 z) (- z 1))))
