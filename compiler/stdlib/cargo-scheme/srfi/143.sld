;;; SRFI 143: fixnums. Most are R6RS's own bindings; those on bits follow SRFI 151 instead.

(define-library (cargo-scheme srfi 143)
  (export fx-width fx-greatest fx-least
          fixnum? fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative? fxodd? fxeven?
          fxmax fxmin fx+ fx- fxneg fx* fxquotient fxremainder fxabs fxsquare fxsqrt
          fx+/carry fx-/carry fx*/carry
          fxnot fxand fxior fxxor fxif fxbit-count fxlength
          fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right
          fxbit-set? fxcopy-bit fxfirst-set-bit fxbit-field fxbit-field-rotate fxbit-field-reverse)
  (import (scheme base)
          (except (rnrs arithmetic fixnums) fxbit-count fxbit-set? fxcopy-bit fxbit-field)
          (rnrs arithmetic bitwise)
          (only (cargo-scheme primitives) assertion-violation)
          (only (cargo-scheme chez fixnums) fxabs fxquotient fxremainder)
          (cargo-scheme checks))
  (begin
    (define fx-width (fixnum-width))
    (define fx-greatest (greatest-fixnum))
    (define fx-least (least-fixnum))

    ;; Defines a procedure whose arguments and result must all be fixnums.
    (define-syntax define-on-fixnums
      (syntax-rules ()
        ((_ (name n ...) body ...)
         (define (name n ...)
           (checked-fixnum 'name n) ...
           (let ((result (begin body ...)))
             (if (fixnum? result)
                 result
                 (assertion-violation 'name "the result is not a fixnum for" n ...)))))))

    (define-on-fixnums (fxneg n) (- n))
    (define-on-fixnums (fxsquare n) (* n n))

    (define (fxsqrt n)
      (when (fxnegative? (checked-fixnum 'fxsqrt n))
        (wrong-type 'fxsqrt "a fixnum that is not negative" n))
      (exact-integer-sqrt n))

    ;;; Bits

    (define-on-fixnums (fxbit-count n) (bitwise-bit-count (if (fxnegative? n) (fxnot n) n)))
    (define-on-fixnums (fxfirst-set-bit n) (bitwise-first-bit-set n))

    (define (check-position who n most)
      (unless (and (fixnum? n) (fx<=? 0 n) (fx<=? n most))
        (wrong-type who (string-append "a fixnum from 0 to " (number->string most)) n)))

    ;; The top bit is the sign, and so is any beyond it.
    (define (fxbit-set? index n)
      (check-count 'fxbit-set? index)
      (checked-fixnum 'fxbit-set? n)
      (fxodd? (fxarithmetic-shift-right n (fxmin index (fx- fx-width 1)))))

    (define (fxcopy-bit index n set?)
      (check-position 'fxcopy-bit index (fx- fx-width 1))
      (checked-fixnum 'fxcopy-bit n)
      (unless (boolean? set?) (wrong-type 'fxcopy-bit "a boolean" set?))
      (let ((bit (if (fx=? index (fx- fx-width 1)) fx-least (fxarithmetic-shift-left 1 index))))
        (if set? (fxior n bit) (fxand n (fxnot bit)))))

    ;;; Fields. Unlike those of R6RS, they may take in the top bit.

    (define (check-field who start end)
      (check-position who end fx-width)
      (check-position who start end))

    (define-on-fixnums (fxbit-field n start end)
      (check-field 'fxbit-field start end)
      (if (fx<? end fx-width)
          (fxarithmetic-shift-right (fxand n (fxnot (fxarithmetic-shift-left -1 end))) start)
          (bitwise-bit-field n start end)))

    (define-on-fixnums (fxbit-field-rotate n count start end)
      (check-field 'fxbit-field-rotate start end)
      (if (fx=? start end)
          n
          (bitwise-rotate-bit-field n start end (fxmod count (fx- end start)))))

    (define-on-fixnums (fxbit-field-reverse n start end)
      (check-field 'fxbit-field-reverse start end)
      (bitwise-reverse-bit-field n start end))))
