;;; The parameters that steer `write` and `display`.

(define-library (cargo-scheme chez printing)
  (export print-gensym print-graph print-length print-level print-radix print-precision
          print-vector-length record-writers)
  (import (cargo-scheme primitives) (cargo-scheme chez parameters))
  (begin
    (define print-gensym (%make-parameter #t #f))
    (define-parameters flag-parameter (print-graph #f) (print-vector-length #f))
    (define-parameters limit-parameter (print-length #f) (print-level #f))

    (define print-radix
      (checked-parameter 'print-radix 10 (lambda (x) (and (fixnum? x) (fx<=? 2 x 36)))
                         "a radix from 2 to 36"))

    (define print-precision
      (checked-parameter 'print-precision #f (lambda (x) (or (not x) (and (fixnum? x) (fx>? x 0))))
                         "a positive integer or #f"))

    ;; An association list from record types.
    (define record-writers (%make-parameter '() #f))

    ;; The printer knows this order.
    (%swap-hook! 'print-parameters
                 (list print-gensym print-graph print-length print-level print-radix print-precision
                       print-vector-length record-writers))))
