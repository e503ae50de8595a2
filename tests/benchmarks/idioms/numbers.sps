;;; Arithmetic on each kind of number, and across kinds.

(import (chezscheme) (timing))

;;; Fixnums

(inputs (seven 7) (large 1234567890) (negative -98765))

(idiom "fx+, fx* and fxand" (i) (fxand (fx+ (fx* i seven) large) 65535))
(idiom "+, - and * of fixnums" (i) (- (+ (* i seven) large) negative))
(idiom "quotient and remainder" (i) (+ (quotient i seven) (remainder i seven)))
(idiom "div and mod" (i) (+ (div (- i) seven) (mod (- i) seven)))
(idiom "modulo by a constant" (i) (modulo (* i seven) 1000003))
(idiom "min, max and abs" (i) (max (min i large) (abs negative)))
(idiom "even?, zero? and positive?" (i) (or (even? (+ i seven)) (zero? large) (positive? negative)))
(idiom "gcd" (i) (gcd large (+ i seven)))
(idiom "expt of fixnums" (i) (expt seven (fxand i 15)))
(idiom "exact-integer-sqrt" (i) (let-values (((root rest) (exact-integer-sqrt (+ large i)))) root))
(idiom "sqrt of a fixnum" (i) (sqrt (+ large i)))
(idiom "bit counts and lengths" (i) (+ (bitwise-bit-count (+ large i)) (bitwise-length large)))
(idiom "ash by a variable" (i) (+ (ash i seven) (ash large (- seven))))
(idiom "random fixnum" (i) (random large))

;;; Flonums

(inputs (x 1.5) (y 1234.567))

(idiom "fl+, fl* and fl/" (i) (fl/ (fl+ (fl* x y) x) y))
(idiom "+, * and / of flonums" (i) (/ (+ (* x y) x) y))
(idiom "fixnums mixed with flonums" (i) (+ (* i x) seven))
(idiom "fixnum compared with flonum" (i) (< i y))
(idiom "flonum sum, 100 terms" (i) (do ((k 0 (+ k 1)) (sum 0. (+ sum (* x k)))) ((= k 100) sum)))
(idiom "sqrt of a flonum" (i) (sqrt y))
(idiom "sin, exp, log and atan" (i) (+ (sin x) (exp x) (log y) (atan y x)))
(idiom "expt of a flonum" (i) (+ (expt x seven) (expt y x)))
(idiom "floor and round" (i) (+ (floor y) (round y)))
(idiom "inexact" (i) (inexact (+ i seven)))
(idiom "exact of a rounded flonum" (i) (exact (round y)))
(idiom "random flonum" (i) (random x))

;;; Words of 32 and 64 bits. The second are bignums more often than not.

(inputs (word-32 #x811c9dc5) (word-64 #xcbf29ce484222325))

(define (low-32 n) (bitwise-and n #xffffffff))
(define (low-64 n) (bitwise-and n #xffffffffffffffff))

(define (rotate low bits n by)
  (bitwise-ior (low (bitwise-arithmetic-shift-left n by))
               (bitwise-arithmetic-shift-right n (- bits by))))

(idiom "32-bit multiply, small factor" (i) (low-32 (* (bitwise-xor word-32 i) 16777619)))
(idiom "32-bit multiply, full factor" (i) (low-32 (* (bitwise-xor word-32 i) #x9e3779b1)))
(idiom "32-bit add and rotate" (i) (rotate low-32 32 (low-32 (+ word-32 i)) seven))
(idiom "64-bit multiply" (i) (low-64 (* (bitwise-xor word-64 i) 1099511628211)))
(idiom "64-bit multiply, by mod" (i) (mod (+ (* word-64 word-64) i) (expt 2 64)))
(idiom "64-bit add and rotate" (i) (rotate low-64 64 (low-64 (+ word-64 i)) seven))
(idiom "64-bit not, and and xor" (i) (bitwise-xor i (bitwise-and (bitwise-not large) word-64)))

;;; Bignums

(inputs (prime-128 (- (expt 2 127) 1)) (factor-128 (expt 3 79))
        (prime-256 (- (expt 2 255) 19)) (factor-256 (expt 3 160))
        (huge (expt 7 3500)))

(idiom "128-bit multiply and mod" (i) (mod (* factor-128 factor-128) prime-128))
(idiom "256-bit add and mod" (i) (mod (+ factor-256 prime-256) prime-256))
(idiom "256-bit multiply and mod" (i) (mod (* factor-256 factor-256) prime-256))
(idiom "256-bit expt-mod" (i) (expt-mod factor-256 (- prime-256 2) prime-256))
(idiom "256-bit compare and bit test" (i)
  (and (< factor-256 prime-256) (bitwise-bit-set? factor-256 (fxand i 255))))
(idiom "256-bit gcd" (i) (gcd factor-256 prime-256))
(idiom "10,000-bit multiply" (i) (* huge huge))
(idiom "10,000-bit quotient by a fixnum" (i) (quotient huge large))

;;; Ratios and complex numbers

(inputs (p 22/7) (q 355/113) (z 0.25+0.5i) (w -1.5+2.0i))

(idiom "/ of fixnums" (i) (/ (+ i 1) seven))
(idiom "ratios, + and *" (i) (+ (* p q) p))
(idiom "ratios, < and floor" (i) (if (< p q) p (floor q)))
(idiom "complex flonums, + and *" (i) (+ (* z w) z))
(idiom "complex flonums, magnitude" (i) (magnitude (make-rectangular (real-part z) y)))

;;; Text

(inputs (fixnum-text "1234567") (flonum-text "1234.567e-2") (other-text "list"))

(idiom "number->string, fixnum" (i) (number->string large))
(idiom "number->string, radix 16" (i) (number->string word-32 16))
(idiom "number->string, flonum" (i) (number->string y))
(idiom "number->string, 256-bit" (i) (number->string prime-256))
(idiom "string->number, fixnum" (i) (string->number fixnum-text))
(idiom "string->number, flonum" (i) (string->number flonum-text))
(idiom "string->number, no number" (i) (string->number other-text))
