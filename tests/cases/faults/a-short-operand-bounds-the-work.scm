;; What needs only the start of a long list, or a few bits of a long integer, looks at no more.
(import (scheme base) (only (srfi 1) every) (srfi 151) (check) (blame))

(define (sum-over count term)
  (do ((index 0 (+ index 1)) (sum 0 (+ sum (term index)))) ((= index count) sum)))

(define signal (make-list 1000000 1))

(expect (sum-over 100000 (lambda (index) (apply + (map * '(1 2) signal)))) 300000)
(expect (sum-over 100000 (lambda (index) (apply + (map * signal '(1 2) signal)))) 300000)
(expect-blame (map + '(1 2) '(1 . 2)))
(expect-blame (for-each + '(1) '(1 2) '(1 . 2)))

(define ones (- (arithmetic-shift 1 100000000) 1))

(expect (sum-over 100000 (lambda (index) (bit-field ones index (+ index 2)))) 300000)
(expect (sum-over 100000 (lambda (index) (bitwise-and ones 3))) 300000)
(expect (sum-over 100000 (lambda (index) (if (bit-field-every? ones 0 index) 1 0))) 100000)

;; Fields and masks agree with arithmetic, for either sign and across the edges of words.
(define integers
  (let ((sizes (list 1 (expt 2 64) (- (expt 2 128) 1) (expt 3 100) (* (expt 3 50) (expt 2 70)))))
    (append '(0) sizes (map - sizes))))

(define places '(0 1 62 63 64 65 70 71 128 200))

(define (field-agrees? n start width)
  (let ((wanted (modulo (floor-quotient n (expt 2 start)) (expt 2 width)))
        (mask (- (expt 2 width) 1))
        (end (+ start width)))
    (and (= (bit-field n start end) wanted)
         (= (bitwise-and (arithmetic-shift n (- start)) mask) wanted)
         (= (bitwise-ior (- -1 mask) (arithmetic-shift n (- start))) (- wanted mask 1))
         (eq? (bit-field-any? n start end) (> wanted 0))
         (eq? (bit-field-every? n start end) (= wanted mask)))))

(define (fields-agree? n)
  (every (lambda (start) (every (lambda (width) (field-agrees? n start width)) places)) places))

(expect (every fields-agree? integers) #t)
(report)
