;;; The parameters of `read` and `load`.

(define-library (cargo-scheme mzscheme reading)
  (export read-case-sensitive read-square-bracket-as-paren read-curly-brace-as-paren read-accept-box
          read-accept-bar-quote read-accept-graph read-decimal-as-inexact read-accept-dot
          read-accept-quasiquote read-accept-compiled read-accept-reader switches)
  (import (cargo-scheme primitives) (only (cargo-scheme control) make-parameter))
  (begin
    ;; The runtime's parameter. It has a bit for each switch that is off.
    (define switches (%read-switches))

    (define (switch bit)
      (case-lambda
        (() (not (bitwise-bit-set? (switches) bit)))
        ((is-on) (switches (let ((mask (expt 2 bit)))
                             (if is-on
                                 (bitwise-and (switches) (bitwise-not mask))
                                 (bitwise-ior (switches) mask)))))))

    (define read-case-sensitive (switch 0))
    (define read-square-bracket-as-paren (switch 1))
    (define read-curly-brace-as-paren (switch 2))
    (define read-accept-box (switch 3))
    (define read-accept-bar-quote (switch 4))
    (define read-accept-graph (switch 5))
    (define read-decimal-as-inexact (switch 6))
    (define read-accept-dot (switch 7))
    (define read-accept-quasiquote (switch 8))

    ;; Neither compiled code nor `#reader` can be read, whatever these hold.
    (define read-accept-compiled (make-parameter #f (lambda (x) (and x #t))))
    (define read-accept-reader (make-parameter #f (lambda (x) (and x #t))))))
