;;; Chez Scheme's operations on fixnums. Its `fx+`, `fx-` and `fx*` take any number of arguments.

(define-library (cargo-scheme chez fixnums)
  (export (rename sum fx+) (rename difference fx-) (rename product fx*) fxquotient
          (rename fxquotient fx/) fxremainder fxmodulo fxabs fx1+ fx1- fxnonnegative? fxnonpositive?
          fxsrl fxlogbit? fxlogbit0 fxlogbit1 fxlogtest
           (rename fxand fxlogand) (rename fxior fxlogior) (rename fxior fxlogor)
          (rename fxxor fxlogxor) (rename fxnot fxlognot) fxsll
          fxsra (rename greatest-fixnum most-positive-fixnum)
          (rename least-fixnum most-negative-fixnum))
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs arithmetic fixnums) fxcopy-bit greatest-fixnum least-fixnum)
          (only (rnrs lists) fold-left))
  (begin
    (define sum
      (case-lambda
        ((a b) (fx+ a b))
        ((a b c) (fx+ (fx+ a b) c))
        (terms (fold-left fx+ 0 terms))))

    (define product
      (case-lambda
        ((a b) (fx* a b))
        ((a b c) (fx* (fx* a b) c))
        (factors (fold-left fx* 1 factors))))

    (define difference
      (case-lambda
        ((a b) (fx- a b))
        ((a) (fx- a))
        ((a . terms) (fold-left fx- a terms))))

    (define (fxabs n) (if (fxnegative? (checked-fixnum 'fxabs n)) (fx- n) n))
    (define (fx1+ n) (fx+ n 1))
    (define (fx1- n) (fx- n 1))
    (define (fxnonnegative? n) (fx>=? n 0))
    (define (fxnonpositive? n) (fx<=? n 0))

    (define (fxlogbit? index n) (bitwise-bit-set? (checked-fixnum 'fxlogbit? n) index))
    (define (fxlogbit0 index n) (fxcopy-bit n index 0))
    (define (fxlogbit1 index n) (fxcopy-bit n index 1))
    (define (fxlogtest a b) (not (fxzero? (fxand a b))))))
