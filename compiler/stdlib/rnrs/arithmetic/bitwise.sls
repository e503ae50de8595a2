;;; The bits of exact integers. Here are the operations on fields; the others are primitives.

(library (rnrs arithmetic bitwise (6))
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-if bitwise-bit-count
          bitwise-length bitwise-first-bit-set bitwise-bit-set? bitwise-copy-bit bitwise-bit-field
          bitwise-copy-bit-field bitwise-arithmetic-shift bitwise-arithmetic-shift-left
          bitwise-arithmetic-shift-right bitwise-rotate-bit-field bitwise-reverse-bit-field)
  (import (rename (cargo-scheme primitives)
                  (bitwise-arithmetic-shift-left shift-left)
                  (bitwise-arithmetic-shift-right shift-right))
          (only (cargo-scheme primitives)
                bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right)
          (cargo-scheme checks))

  (define (check-field who n start end)
    (check-integer who n)
    (check-natural who start)
    (check-natural who end)
    (when (> start end) (assertion-violation who "the field ends before it starts" start end)))

  (define (low-bits n width)
    (%bit-field n 0 width))

  (define (field n start end)
    (%bit-field n start (- end start)))

  (define (replace-field n start end bits)
    (let ((changes (low-bits (bitwise-xor (shift-right n start) bits) (- end start))))
      (bitwise-xor n (shift-left changes start))))

  ;; Leading zeros become one shift, which is refused at once if it is absurd.
  (define (reverse-bits bits width)
    (let ((length (bitwise-length bits)))
      (cond ((< length width) (shift-left (reverse-bits bits length) (- width length)))
            ((<= width 1) bits)
            (else
             (let* ((low (quotient width 2))
                    (high (- width low)))
               (bitwise-ior (shift-left (reverse-bits (low-bits bits low) low) high)
                            (reverse-bits (shift-right bits low) high)))))))

  (define (bitwise-if mask ones zeros)
    (check-integer 'bitwise-if mask)
    (check-integer 'bitwise-if ones)
    (check-integer 'bitwise-if zeros)
    (bitwise-xor zeros (bitwise-and mask (bitwise-xor ones zeros))))

  (define (bitwise-copy-bit n index bit)
    (check-integer 'bitwise-copy-bit n)
    (check-natural 'bitwise-copy-bit index)
    (unless (memv bit '(0 1)) (wrong-type 'bitwise-copy-bit "0 or 1" bit))
    (replace-field n index (+ index 1) bit))

  (define (bitwise-bit-field n start end)
    (check-field 'bitwise-bit-field n start end)
    (field n start end))

  (define (bitwise-copy-bit-field n start end bits)
    (check-field 'bitwise-copy-bit-field n start end)
    (check-integer 'bitwise-copy-bit-field bits)
    (replace-field n start end bits))

  (define (bitwise-rotate-bit-field n start end count)
    (check-field 'bitwise-rotate-bit-field n start end)
    (check-natural 'bitwise-rotate-bit-field count)
    (if (= start end)
        n
        (let* ((width (- end start))
               (count (modulo count width))
               (bits (field n start end)))
          (replace-field n start end
                         (bitwise-ior (shift-left bits count)
                                      (shift-right bits (- width count)))))))

  (define (bitwise-reverse-bit-field n start end)
    (check-field 'bitwise-reverse-bit-field n start end)
    (replace-field n start end (reverse-bits (field n start end) (- end start)))))
