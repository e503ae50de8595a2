;;; Arithmetic on flonums, beyond R6RS. Every result is rounded at most once.

(define-library (cargo-scheme srfi-144 arithmetic)
  (export flunordered? flmax flmin flabsdiff flposdiff flsquare fl+*
          flquotient flremainder flremquo product-error)
  (import (except (cargo-scheme primitives) flmax flmin)
          (only (rnrs arithmetic flonums) flfinite? flnan? flzero? fltruncate)
          (cargo-scheme srfi-144 representation))
  (begin
    (define-on-flonums (flunordered? x y) (or (flnan? x) (flnan? y)))
    (define-on-flonums (flabsdiff x y) (flabs (fl- x y)))
    (define-on-flonums (flposdiff x y) (if (fl<=? x y) 0.0 (fl- x y)))
    (define-on-flonums (flsquare x) (fl* x x))

    ;; As in C, and not as in R6RS, any number is chosen over a NaN.
    (define-syntax define-extremum
      (syntax-rules ()
        ((_ name beats? of-none)
         (define name
           (case-lambda
             ((x y)
              (check-flonum 'name x)
              (check-flonum 'name y)
              (if (or (beats? y x) (flnan? x)) y x))
             (() of-none)
             ((x . more)
              (do ((rest more (cdr rest)) (best (name x x) (name best (car rest))))
                  ((null? rest) best))))))))

    (define-extremum flmax fl>? -inf.0)
    (define-extremum flmin fl<? +inf.0)

    ;;; What rounding took from a sum or a product: exact, short of overflow and underflow.

    (define (sum-error x y)
      (let* ((sum (fl+ x y))
             (from-y (fl- sum x)))
        (fl+ (fl- x (fl- sum from-y)) (fl- y from-y))))

    ;; The first 26 bits. The factor is 2^27 + 1.
    (define (upper-half x)
      (let ((spread (fl* x 134217729.0)))
        (fl- spread (fl- spread x))))

    (define (product-error x y)
      (let* ((x1 (upper-half x)) (x2 (fl- x x1))
             (y1 (upper-half y)) (y2 (fl- y y1)))
        (fl+ (fl+ (fl+ (fl- (fl* x1 y1) (fl* x y)) (fl* x1 y2)) (fl* x2 y1)) (fl* x2 y2))))

    ;;; Multiplying and adding

    ;; If the sum is not exact its last bit is set, so a later rounding cannot take it for a tie.
    (define (sum-rounded-to-odd x y)
      (let ((sum (fl+ x y)) (lost (sum-error x y)))
        (if (or (flzero? lost) (last-bit-set? sum))
            sum
            (fladjacent sum (fl* lost +inf.0)))))

    (define (moderate? x)
      (and (fl<? 1e-130 (flabs x)) (fl<? (flabs x) 1e130)))

    ;; The moderate case is the method of Boldo and Melquiond.
    (define-on-flonums (fl+* x y z)
      (let ((product (fl* x y)))
        (cond ((and (moderate? x) (moderate? y) (fl<? (flabs z) 1e300))
               (fl+ (fl+ product z)
                    (sum-rounded-to-odd (sum-error product z) (product-error x y))))
              ((not (and (regular? x) (regular? y))) (fl+ product z))
              ((not (flfinite? z)) z)
              ((flzero? z) product)
              (else (inexact (+ (* (exact x) (exact y)) (exact z)))))))

    ;;; Dividing. The first two take operands that are not negative.

    (define first-gap 9007199254740992.0)

    ;; The rounded ratio may have reached a whole number that the true one falls short of.
    (define (whole-times x y)
      (let* ((ratio (fl/ x y))
             (whole (fltruncate ratio)))
        (cond ((not (and (regular? ratio) (fl=? whole ratio))) whole)
              ((fl>=? whole first-gap) (inexact (floor (/ (exact x) (exact y)))))
              ((fl<? (fl+* (fl- whole) y x) 0.0) (fl- whole 1.0))
              (else whole))))

    (define (left-over x y)
      (cond ((not (and (flfinite? x) (fl>? y 0.0))) +nan.0)
            ((fl<? x y) x)
            ((fl<? (fl/ x y) first-gap) (fl+* (fl- (whole-times x y)) y x))
            (else (inexact (mod (exact x) (exact y))))))

    (define-on-flonums (flquotient x y)
      (flcopysign (whole-times (flabs x) (flabs y)) (fl/ x y)))

    (define-on-flonums (flremainder x y)
      (flcopysign (left-over (flabs x) (flabs y)) x))

    ;; Taking out the multiples of 8y leaves the three low bits of the quotient.
    (define-on-flonums (flremquo x y)
      (let* ((unit (flabs y))
             (reduced (left-over (flabs x) (fl* 8.0 unit))))
        (if (flnan? reduced)
            (values reduced 0)
            (let* ((count (exact (whole-times reduced unit)))
                   (rest (left-over reduced unit))
                   (lack (fl- unit rest))
                   (up? (or (fl<? lack rest) (and (fl=? lack rest) (fxodd? count))))
                   (bits (fxand (if up? (fx+ count 1) count) 7)))
              (values (fl* (flsgn x) (if up? (fl- lack) rest))
                      (if (fl=? (flsgn x) (flsgn y)) bits (fx- 0 bits)))))))))
