;;; Fixnums. The common operations are primitives; the others check, and use the general ones.

(library (rnrs arithmetic fixnums (6))
  (export fixnum? fixnum-width least-fixnum greatest-fixnum fx=? fx<? fx>? fx<=? fx>=? fxzero?
          fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin fx+ fx- fx* fxdiv fxmod fxdiv-and-mod
          fxdiv0 fxmod0 fxdiv0-and-mod0 fx+/carry fx-/carry fx*/carry fxnot fxand fxior fxxor fxif
          fxbit-count fxlength fxfirst-bit-set fxbit-set? fxcopy-bit fxbit-field fxcopy-bit-field
          fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right fxrotate-bit-field
          fxreverse-bit-field)
  (import (cargo-scheme primitives) (cargo-scheme checks) (rnrs arithmetic bitwise))

  (define (fixnum-width) 63)
  (define (least-fixnum) #x-4000000000000000)
  (define (greatest-fixnum) #x3fffffffffffffff)

  ;; Defines a procedure whose arguments must all be fixnums. In its body, `who` is its name.
  (define-syntax define-on-fixnums
    (syntax-rules ()
      ((_ (name parameter ...) who body ...)
       (define (name parameter ...)
         (let ((who 'name))
           (unless (fixnum? parameter) (wrong-type who "a fixnum" parameter))
           ...
           body ...)))))

  ;;; Division and carries

  (define (check-divisor who n)
    (when (eq? n 0) (wrong-type who "a fixnum other than zero" n)))

  ;; The one quotient that is too large, the least fixnum by -1, is exact, and `fxdiv` refuses it.
  (define (centred-quotient who a b)
    (check-divisor who b)
    (if (eq? b -1) (fxdiv a b) (div0 a b)))

  (define-on-fixnums (fxdiv-and-mod a b) who
    (check-divisor who b)
    (values (fxdiv a b) (fxmod a b)))

  (define-on-fixnums (fxdiv0 a b) who
    (centred-quotient who a b))

  (define-on-fixnums (fxmod0 a b) who
    (check-divisor who b)
    (mod0 a b))

  (define-on-fixnums (fxdiv0-and-mod0 a b) who
    (values (centred-quotient who a b) (mod0 a b)))

  (define (with-carry n)
    (if (fixnum? n)
        (values n 0)
        (let ((modulus (* -2 (least-fixnum))))
          (values (mod0 n modulus) (div0 n modulus)))))

  (define-on-fixnums (fx+/carry a b c) who (with-carry (+ a b c)))
  (define-on-fixnums (fx-/carry a b c) who (with-carry (- a b c)))
  (define-on-fixnums (fx*/carry a b c) who (with-carry (+ (* a b) c)))

  ;;; Bits

  (define (check-range who n least most)
    (unless (<= least n most)
      (wrong-type who
                  (string-append "a fixnum from " (number->string least)
                                 " to " (number->string most))
                  n)))

  (define (check-field who start end)
    (check-range who end 0 (- (fixnum-width) 1))
    (check-range who start 0 end))

  (define-on-fixnums (fxif mask ones zeros) who
    (fxxor zeros (fxand mask (fxxor ones zeros))))

  (define-on-fixnums (fxbit-count n) who (bitwise-bit-count n))
  (define-on-fixnums (fxlength n) who (bitwise-length n))
  (define-on-fixnums (fxfirst-bit-set n) who (bitwise-first-bit-set n))

  (define-on-fixnums (fxbit-set? n index) who
    (check-range who index 0 (greatest-fixnum))
    (fxodd? (fxarithmetic-shift-right n (fxmin index (- (fixnum-width) 1)))))

  ;; The top bit is the sign.
  (define-on-fixnums (fxcopy-bit n index bit) who
    (check-range who index 0 (- (fixnum-width) 1))
    (check-range who bit 0 1)
    (fxif (if (= index (- (fixnum-width) 1)) (least-fixnum) (fxarithmetic-shift-left 1 index))
          (fx- 0 bit)
          n))

  (define-on-fixnums (fxbit-field n start end) who
    (check-field who start end)
    (fxarithmetic-shift-right (fxand n (fxnot (fxarithmetic-shift-left -1 end))) start))

  (define-on-fixnums (fxcopy-bit-field n start end bits) who
    (check-field who start end)
    (bitwise-copy-bit-field n start end bits))

  (define-on-fixnums (fxrotate-bit-field n start end count) who
    (check-field who start end)
    (check-range who count 0 (- end start))
    (bitwise-rotate-bit-field n start end count))

  (define-on-fixnums (fxreverse-bit-field n start end) who
    (check-field who start end)
    (bitwise-reverse-bit-field n start end)))
