;;; R7RS's records for Chez Scheme, and our choices where the standards leave one.

(library (portable)
  (export define-r7rs-record make-parameter parameterize
          + - round fixnum? fx+ fx- fx* fx<? fx=? fxand fxxor)
  (import (except (chezscheme) + - round fixnum? fx+ fx- fx* fx<? fx=? fxand fxxor)
          (prefix (only (chezscheme) + - round) chez:))

  (define-syntax define-r7rs-record
    (syntax-rules ()
      ((_ name (make argument ...) is? (field get set) ...)
       (define-record-type (name make is?) (fields (mutable field get set) ...)))))

  ;; An exact zero that meets a flonum becomes 0.0 first, so (- 0 0.0) and (+ 0 -0.0) are 0.0.
  (define (contagious operate)
    (case-lambda
      ((a b) (if (or (flonum? a) (flonum? b)) (operate (inexact a) (inexact b)) (operate a b)))
      (numbers (apply operate numbers))))

  (define + (contagious chez:+))
  (define - (contagious chez:-))

  ;; Rounding keeps the sign, as IEEE 754 has it.
  (define (round x)
    (if (and (flonum? x) (<= -0.5 x 0.0)) (* x 0.0) (chez:round x)))

  ;; Fixnums have 63 bits.
  (define (fixnum? x)
    (and (integer? x) (exact? x) (< (integer-length x) 63)))

  (define (on-fixnums operate)
    (lambda (a b)
      (assert (and (fixnum? a) (fixnum? b)))
      (let ((result (operate a b)))
        (if (or (boolean? result) (fixnum? result))
            result
            (raise (make-implementation-restriction-violation))))))

  (define fx+ (on-fixnums +))
  (define fx- (on-fixnums -))
  (define fx* (on-fixnums *))
  (define fx<? (on-fixnums <))
  (define fx=? (on-fixnums =))
  (define fxand (on-fixnums bitwise-and))
  (define fxxor (on-fixnums bitwise-xor)))
