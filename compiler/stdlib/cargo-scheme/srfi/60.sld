;;; SRFI 60: integers as bits. Nearly all of it is SRFI 151 or Chez Scheme under other names.

(define-library (cargo-scheme srfi 60)
  (export logand bitwise-and logior bitwise-ior logxor bitwise-xor lognot bitwise-not
          bitwise-if (rename bitwise-if bitwise-merge) logtest (rename any-bit-set? any-bits-set?)
          (rename bit-count logcount) bit-count integer-length
          (rename first-set-bit log2-binary-factors) first-set-bit
          logbit? bit-set? copy-bit
          bit-field (rename bit-field-replace copy-bit-field) ash arithmetic-shift
          (rename bit-field-rotate rotate-bit-field) (rename bit-field-reverse reverse-bit-field)
          integer->list list->integer booleans->integer)
  (import (scheme base)
          (cargo-scheme srfi 151)
          (only (cargo-scheme chez numbers) logand logior logxor lognot logtest logbit? ash)
          (cargo-scheme checks)
          (only (cargo-scheme optionals) define/optional))
  (begin
    ;; Here the highest bit comes first, and in SRFI 151 the lowest.

    (define/optional (integer->list n (count (and (exact-integer? n) (integer-length n))))
      (check-integer 'integer->list n)
      (check-natural 'integer->list count)
      (reverse (bits->list n count)))

    (define (pack who booleans)
      (check-list who booleans)
      (for-each (lambda (x) (unless (boolean? x) (wrong-type who "a boolean" x))) booleans)
      (list->bits (reverse booleans)))

    (define (list->integer booleans) (pack 'list->integer booleans))
    (define (booleans->integer . booleans) (pack 'booleans->integer booleans))))
