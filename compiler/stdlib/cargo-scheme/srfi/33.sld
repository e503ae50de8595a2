;;; SRFI 33: bitwise operations. SRFI 151 grew out of it, and has most of them.

(define-library (cargo-scheme srfi 33)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-merge
          bit-set? (rename any-bit-set? any-bits-set?) (rename every-bit-set? all-bits-set?)
          first-set-bit
          extract-bit-field test-bit-field? clear-bit-field replace-bit-field copy-bit-field)
  (import (scheme base)
          (scheme case-lambda)
          (except (cargo-scheme srfi 151) bitwise-nand bitwise-nor)
          (cargo-scheme checks))
  (begin
    ;; Unlike SRFI 151's, these take any number of integers.
    (define-syntax define-complement
      (syntax-rules ()
        ((_ name combine)
         (define name
           (case-lambda
             ((m n)
              (check-integer 'name m)
              (check-integer 'name n)
              (bitwise-not (combine m n)))
             (integers
              (for-each (lambda (n) (check-integer 'name n)) integers)
              (bitwise-not (apply combine integers))))))))

    (define-complement bitwise-nand bitwise-and)
    (define-complement bitwise-nor bitwise-ior)

    ;; A set bit of the mask chooses the last argument, which is the reverse of `bitwise-if`.
    (define (bitwise-merge mask if-clear if-set)
      (check-integer 'bitwise-merge mask)
      (check-integer 'bitwise-merge if-clear)
      (check-integer 'bitwise-merge if-set)
      (bitwise-if mask if-set if-clear))

    ;; Gives a procedure of SRFI 151 a size and a position first, in place of a start and an end.
    (define-syntax define-on-field
      (syntax-rules ()
        ((_ (name n ...) (operation operand ...))
         (define (name size position n ...)
           (check-natural 'name size)
           (check-natural 'name position)
           (check-integer 'name n) ...
           (operation operand ... position (+ position size))))))

    (define-on-field (extract-bit-field n) (bit-field n))
    (define-on-field (test-bit-field? n) (bit-field-any? n))
    (define-on-field (clear-bit-field n) (bit-field-clear n))
    (define-on-field (replace-bit-field field n) (bit-field-replace n field))
    (define-on-field (copy-bit-field from to) (bit-field-replace-same to from))))
