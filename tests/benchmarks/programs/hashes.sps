#!r6rs
;;; Hashes over words of 32 and 64 bits, and an elliptic curve over a field of 256, all in
;;; generic arithmetic. The words of 64 bits cross back and forth between fixnums and bignums.

(import (rnrs) (workload common))

;;; Words

(define (low-32 n) (bitwise-and n #xffffffff))
(define (low-64 n) (bitwise-and n #xffffffffffffffff))

(define (rotator bits low)
  (lambda (word by)
    (bitwise-ior (low (bitwise-arithmetic-shift-left word by))
                 (bitwise-arithmetic-shift-right word (- bits by)))))

(define rotate-32 (rotator 32 low-32))
(define rotate-64 (rotator 64 low-64))

(define (add-64 . words)
  (low-64 (apply + words)))

(define (fold-high word by)
  (bitwise-xor word (bitwise-arithmetic-shift-right word by)))

;; Folds over the little-endian words of `size` bytes, of which there is a whole number.
(define (fold-words combine seed bytes size)
  (define (word-at start)
    (do ((i (+ start size -1) (- i 1))
         (word 0 (bitwise-ior (bitwise-arithmetic-shift-left word 8) (bytevector-u8-ref bytes i))))
        ((< i start) word)))
  (do ((start 0 (+ start size))
       (seed seed (combine seed (word-at start))))
      ((= start (bytevector-length bytes)) seed)))

;; FNV-1a.
(define (hash-bytes bytes)
  (fold-words (lambda (hash byte) (low-64 (* (bitwise-xor hash byte) #x100000001b3)))
              #xcbf29ce484222325 bytes 1))

(define (hash-32 bytes)
  (fold-words (lambda (hash word)
                (low-32 (+ (* 9 (rotate-32 hash 11)) (fold-high (low-32 (* word #x9e3779b1)) 15))))
              1 bytes 4))

;; Adds, rotates and exclusive-ors four lanes, as keyed hashes do.
(define (hash-64 bytes)
  (define (stir rounds a b c d)
    (if (= rounds 0)
        (list a b c d)
        (let ((a (add-64 a b rounds)) (c (add-64 c d)))
          (stir (- rounds 1)
                c (bitwise-xor (rotate-64 b 19) a)
                (rotate-64 a 32) (bitwise-xor (rotate-64 d 41) c)))))
  (define (absorb lanes word)
    (apply stir 2 (bitwise-xor (car lanes) word) (cdr lanes)))
  (fold-high (apply add-64 (fold-words absorb '(1 2 3 4) bytes 8)) 29))

;;; The curve y^2 = x^3 + 7. A point is a list of projective coordinates.

(define prime (- (expt 2 256) (expt 2 32) 977))
(define infinity '(0 1 0))

(define (field+ . terms) (mod (apply + terms) prime))
(define (field- a b) (mod (- a b) prime))
(define (field* first . others) (fold-left (lambda (a b) (mod (* a b) prime)) first others))

;; Combines `count` copies of `base`, by doubling.
(define (power combine identity base count)
  (do ((count count (bitwise-arithmetic-shift-right count 1))
       (base base (combine base base))
       (result identity (if (odd? count) (combine result base) result)))
      ((= count 0) result)))

(define (field-power base exponent) (power field* 1 base exponent))

;; The sum of a point and another on the line through it of slope rise/run. `other-x` is over `z`.
(define (along-line x y z other-x rise run)
  (let* ((square (field* run run))
         (cube (field* square run))
         (sum-x (field- (field* rise rise z) (field* square (field+ x other-x)))))
    (list (field* run sum-x)
          (field- (field* rise (field- (field* square x) sum-x)) (field* cube y))
          (field* cube z))))

(define (add-coordinates x1 y1 z1 x2 y2 z2)
  (let ((x (field* x1 z2)) (y (field* y1 z2)) (other-x (field* x2 z1)) (other-y (field* y2 z1)))
    (cond ((not (= x other-x))
           (along-line x y (field* z1 z2) other-x (field- other-y y) (field- other-x x)))
          ((= y other-y) (along-line x1 y1 z1 x1 (field* 3 x1 x1) (field* 2 y1 z1)))
          (else infinity))))

(define (point+ p q)
  (cond ((= (caddr p) 0) q)
        ((= (caddr q) 0) p)
        (else (apply add-coordinates (append p q)))))

(define (point* count p) (power point+ infinity p count))
(define (affine-x p) (field* (car p) (field-power (caddr p) (- prime 2))))

;; The prime is 3 modulo 4, so a square root is a power.
(define base-point (list 1 (field-power 8 (div (+ prime 1) 4)) 1))

;; Two parties reach the same point by different ways, which checks the arithmetic.
(define (shared-secret a b)
  (let ((secret (affine-x (point* a (point* b base-point)))))
    (assert (= secret (affine-x (point* b (point* a base-point)))))
    secret))

(define message
  (let ((random (make-random 28)) (bytes (make-bytevector 4096 0)))
    (do ((i 0 (+ i 1)))
        ((= i 4096) bytes)
      (bytevector-u8-set! bytes i (random 256)))))

(run-rounds
 (lambda ()
   (let ((digests (map (lambda (hash) (sum-over 40 (lambda (i) (hash message))))
                       (list hash-bytes hash-32 hash-64))))
     (list digests
           (low-64 (sum-over 4 (lambda (i)
                                 (shared-secret (field-power (car digests) (+ i 5))
                                                (field-power (caddr digests) (+ i 5))))))))))
