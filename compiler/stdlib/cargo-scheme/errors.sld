;;; Where a condition was raised.

(define-library (cargo-scheme errors)
  (export condition-position condition-backtrace)
  (import (cargo-scheme primitives))
  (begin
    ;; Only the programs that use this library pay for noting each raise. The procedures are defined
    ;; by this call, so that none can be inlined into a program that then does without the library.
    (define-values (condition-position condition-backtrace)
      (begin
        (%keep-origins!)
        (values (lambda (x) (%condition-position x))
                (lambda (x) (%condition-backtrace x)))))))
