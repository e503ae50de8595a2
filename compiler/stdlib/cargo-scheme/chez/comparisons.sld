;;; Chez Scheme's comparisons of fixnums and of flonums. Unlike R6RS's, they take a single argument
;;; too.

(define-library (cargo-scheme chez comparisons)
  (export fx= fx< fx> fx<= fx>= fl= fl< fl> fl<= fl>=)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax define-comparisons
      (syntax-rules ()
        ((_ (name standard) ...)
         (begin (define name
                  (case-lambda
                    ((a b) (standard a b))
                    ((a b c) (standard a b c))
                    ((a) (standard a a) #t)
                    ((a . more) (apply standard a more))))
                ...))))

    (define-comparisons
      (fx= fx=?) (fx< fx<?) (fx> fx>?) (fx<= fx<=?) (fx>= fx>=?)
      (fl= fl=?) (fl< fl<?) (fl> fl>?) (fl<= fl<=?) (fl>= fl>=?))))
