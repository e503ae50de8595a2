;;; SRFI 151: bitwise operations. Most are R6RS's, with their arguments in another order.

(define-library (cargo-scheme srfi 151)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count (rename bitwise-length integer-length) bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (import (scheme base)
          (scheme case-lambda)
          (rnrs arithmetic bitwise)
          (only (cargo-scheme primitives) assertion-violation)
          (cargo-scheme checks))
  (begin
    (define (check-boolean who x)
      (unless (boolean? x) (wrong-type who "a boolean" x)))

    ;; Defines a procedure whose parameters are all exact integers.
    (define-syntax define-on-integers
      (syntax-rules ()
        ((_ (name n ...) body)
         (define (name n ...)
           (check-integer 'name n) ...
           body))))

    ;;; Whole integers

    (define bitwise-eqv
      (case-lambda
        ((m n)
         (check-integer 'bitwise-eqv m)
         (check-integer 'bitwise-eqv n)
         (bitwise-not (bitwise-xor m n)))
        (integers
         (do ((rest integers (cdr rest)) (result -1 (bitwise-eqv result (car rest))))
             ((null? rest) result)))))

    (define-on-integers (bitwise-nand m n) (bitwise-not (bitwise-and m n)))
    (define-on-integers (bitwise-nor m n) (bitwise-not (bitwise-ior m n)))
    (define-on-integers (bitwise-andc1 m n) (bitwise-and (bitwise-not m) n))
    (define-on-integers (bitwise-andc2 m n) (bitwise-and m (bitwise-not n)))
    (define-on-integers (bitwise-orc1 m n) (bitwise-ior (bitwise-not m) n))
    (define-on-integers (bitwise-orc2 m n) (bitwise-ior m (bitwise-not n)))

    (define-on-integers (arithmetic-shift n count) (bitwise-arithmetic-shift n count))
    (define-on-integers (bit-count n) (bitwise-bit-count (if (< n 0) (bitwise-not n) n)))

    ;;; Single bits

    (define-on-integers (any-bit-set? mask n) (not (zero? (bitwise-and mask n))))
    (define-on-integers (every-bit-set? mask n) (= (bitwise-and mask n) mask))
    (define-on-integers (first-set-bit n) (bitwise-first-bit-set n))

    (define (flip-bit n index)
      (bitwise-xor n (bitwise-arithmetic-shift-left 1 index)))

    (define (bit-set? index n)
      (check-natural 'bit-set? index)
      (check-integer 'bit-set? n)
      (bitwise-bit-set? n index))

    (define (copy-bit index n set?)
      (check-natural 'copy-bit index)
      (check-integer 'copy-bit n)
      (check-boolean 'copy-bit set?)
      (if (eq? (bitwise-bit-set? n index) set?) n (flip-bit n index)))

    (define (bit-swap i j n)
      (check-natural 'bit-swap i)
      (check-natural 'bit-swap j)
      (check-integer 'bit-swap n)
      (if (eq? (bitwise-bit-set? n i) (bitwise-bit-set? n j)) n (flip-bit (flip-bit n i) j)))

    ;;; Fields

    (define-syntax define-on-field
      (syntax-rules ()
        ((_ (name n ... start end) body)
         (define (name n ... start end)
           (check-integer 'name n) ...
           (check-natural 'name start)
           (check-natural 'name end)
           (when (> start end)
             (assertion-violation 'name "the field ends before it starts" start end))
           body))))

    ;; A field may be far longer than `n`, but past the end of `n` one bit is like all.
    (define (clipped-end n start end)
      (min end (+ (max start (bitwise-length n)) 1)))

    (define-on-field (bit-field-any? n start end)
      (> (bitwise-bit-field n start (clipped-end n start end)) 0))

    (define-on-field (bit-field-every? n start end)
      (let ((end (clipped-end n start end)))
        (= (bitwise-bit-count (bitwise-bit-field n start end)) (- end start))))

    (define-on-field (bit-field n start end) (bitwise-bit-field n start end))
    (define-on-field (bit-field-clear n start end) (bitwise-copy-bit-field n start end 0))
    (define-on-field (bit-field-set n start end) (bitwise-copy-bit-field n start end -1))
    (define-on-field (bit-field-reverse n start end) (bitwise-reverse-bit-field n start end))

    (define-on-field (bit-field-replace n source start end)
      (bitwise-copy-bit-field n start end source))

    (define-on-field (bit-field-replace-same n source start end)
      (bitwise-copy-bit-field n start end (bitwise-arithmetic-shift-right source start)))

    (define-on-field (bit-field-rotate n count start end)
      (if (= start end) n (bitwise-rotate-bit-field n start end (modulo count (- end start)))))

    ;;; Sequences of booleans, the lowest bit first

    (define (unpack who n count)
      (check-integer who n)
      (let ((count (or count (bitwise-length n))))
        (check-natural who count)
        (do ((booleans (make-vector count)) (index 0 (+ index 1)))
            ((= index count) booleans)
          (vector-set! booleans index (bitwise-bit-set? n index)))))

    ;; By halves, since adding one bit at a time to a bignum would take quadratic time.
    (define (pack who booleans)
      (let pack-range ((start 0) (end (vector-size who booleans)))
        (if (<= (- end start) 60)
            (do ((index (- end 1) (- index 1))
                 (n 0 (+ n n (if (vector-ref booleans index) 1 0))))
                ((< index start) n)
              (check-boolean who (vector-ref booleans index)))
            (let ((half (quotient (- end start) 2)))
              (bitwise-ior (pack-range start (+ start half))
                           (bitwise-arithmetic-shift-left (pack-range (+ start half) end) half))))))

    (define bits->vector
      (case-lambda
        ((n) (unpack 'bits->vector n #f))
        ((n count) (unpack 'bits->vector n count))))

    (define bits->list
      (case-lambda
        ((n) (vector->list (unpack 'bits->list n #f)))
        ((n count) (vector->list (unpack 'bits->list n count)))))

    (define (vector->bits booleans)
      (pack 'vector->bits booleans))

    (define (list->bits booleans)
      (check-list 'list->bits booleans)
      (pack 'list->bits (list->vector booleans)))

    (define (bits . booleans)
      (pack 'bits (list->vector booleans)))

    (define (fold-bits who combine seed n)
      (check-procedure who combine)
      (check-integer who n)
      (let ((count (bitwise-length n)))
        (do ((index 0 (+ index 1)) (state seed (combine (bitwise-bit-set? n index) state)))
            ((= index count) state))))

    (define (bitwise-fold combine seed n)
      (fold-bits 'bitwise-fold combine seed n))

    (define (bitwise-for-each visit n)
      (check-procedure 'bitwise-for-each visit)
      (fold-bits 'bitwise-for-each (lambda (bit nothing) (visit bit) nothing) (if #f #f) n))

    (define (bitwise-unfold stop? bit-of next seed)
      (check-procedure 'bitwise-unfold stop?)
      (check-procedure 'bitwise-unfold bit-of)
      (check-procedure 'bitwise-unfold next)
      (let loop ((state seed) (booleans '()))
        (if (stop? state)
            (list->bits (reverse booleans))
            (let ((bit (and (bit-of state) #t)))
              (loop (next state) (cons bit booleans))))))

    (define-on-integers (make-bitwise-generator n)
      (let ((index -1))
        (lambda ()
          (set! index (+ index 1))
          (bitwise-bit-set? n index))))))
