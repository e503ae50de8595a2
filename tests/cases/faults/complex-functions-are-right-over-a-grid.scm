;; Every complex function, over a grid of ordinary and extreme points in all four quadrants. The
;; input has the right values in the first quadrant, and symmetries give the rest. Each part must be
;; right on its own, down to the sign of a zero.
(import (chezscheme) (check) (near))

(define coordinates (read))

(define (product combine xs ys)
  (apply append (map (lambda (x) (map (lambda (y) (combine x y)) ys)) xs)))

(define grid (product make-rectangular coordinates coordinates))

(define table
  (let loop ([row (read)])
    (if (eof-object? row) '() (cons row (loop (read))))))

(define pi 3.141592653589793)

(define (minus? x) (or (< x 0) (eqv? x -0.0)))

;; Reflections: in the real axis, in the imaginary axis, and in the diagonal.
(define (below z) (make-rectangular (real-part z) (- (imag-part z))))
(define (left z) (make-rectangular (- (real-part z)) (imag-part z)))
(define (transpose z) (make-rectangular (imag-part z) (real-part z)))

(define (right? got wanted)
  (and (near? got wanted)
       (eq? (minus? (real-part got)) (minus? (real-part wanted)))
       (eq? (minus? (imag-part got)) (minus? (imag-part wanted)))))

;; The points at which `f` is wrong, of these and those below them. Each has its right value.
(define (misses f points right-values)
  (define (miss z wanted) (if (right? (f z) wanted) '() (list (list z (f z) wanted))))
  (apply append (map (lambda (z w) (append (miss z w) (miss (below z) (below w))))
                     points right-values)))

(define (values-of name) (cdr (assq name table)))

;; `mirror` gives the value at (left z) from that at z.
(define (misses-all-round f right-values mirror)
  (append (misses f grid right-values) (misses f (map left grid) (map mirror right-values))))

;; Reflected in the diagonal, each function is its twin.
(define (twin f) (lambda (z) (transpose (f (transpose z)))))

(define (expect-odd name f twin-of-f)
  (expect (misses-all-round f (values-of name) left) ())
  (expect (misses-all-round (twin twin-of-f) (values-of name) left) ()))

(expect-odd 'sinh sinh sin)
(expect-odd 'tanh tanh tan)
(expect-odd 'asin asin asinh)
(expect-odd 'atanh atanh atan)

(expect (misses exp grid (values-of 'exp)) ())
(expect (misses exp (map left grid) (values-of 'exp-left)) ())
(expect (misses-all-round cosh (values-of 'cosh) below) ())
(expect (misses-all-round (lambda (z) (below (cos (transpose z)))) (values-of 'cosh) below) ())

(define (supplement-re w) (make-rectangular (- pi (real-part w)) (imag-part w)))
(define (supplement-im w) (make-rectangular (real-part w) (- pi (imag-part w))))

(expect (misses-all-round acos (values-of 'acos) supplement-re) ())
(expect (misses-all-round acosh (map (lambda (w) (transpose (below w))) (values-of 'acos))
                          supplement-im)
        ())
(expect (misses-all-round log (values-of 'log) supplement-im) ())
(expect (misses-all-round (lambda (z) (make-rectangular (real-part (log z)) (angle z)))
                          (values-of 'log) supplement-im)
        ())

;; R7RS puts the root of a negative number above the axis, whatever the sign of its zero.
(define (sqrt-by-side z)
  (if (and (< (real-part z) 0) (eqv? (imag-part z) -0.0)) (below (sqrt z)) (sqrt z)))

(expect (misses-all-round sqrt-by-side (values-of 'sqrt) transpose) ())

;;; Other ways to the same values

(define (failures holds? . lists)
  (apply append (apply map (lambda items (if (apply holds? items) '() (list items))) lists)))

(expect (failures (lambda (z root) (or (zero? z) (near? (expt (left z) 0.5) (transpose root))))
                  grid (values-of 'sqrt))
        ())
(expect (failures (lambda (z w) (or (zero? z) (near? (log z 4) (/ w 1.3862943611198906))))
                  grid (values-of 'log))
        ())
(expect (failures (lambda (z w)
                    (or (> (real-part z) 1)
                        (near? (make-polar (exp (real-part z)) (imag-part z)) w)))
                  grid (values-of 'exp))
        ())

;;; Arithmetic, against that of exact numbers

(define (rounded z) (make-rectangular (inexact (real-part z)) (inexact (imag-part z))))

(expect (failures (lambda (z) (near? (magnitude z) (inexact (magnitude (exact z))))) grid) ())

;; With these, no part of a result is the difference of two nearly equal products.
(define operands '(5e-324-2e-323i 3e-200+1e-308i -0.25+7.0i 2e148-9e147i 1e308+1.5e308i))

(define (arithmetic-failures operate)
  (failures (lambda (pair) (near? (apply operate pair) (rounded (apply operate (map exact pair)))))
            (append (product list grid operands) (product list operands (cdr grid)))))

(expect (arithmetic-failures *) ())
(expect (arithmetic-failures /) ())
(report)
