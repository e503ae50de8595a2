;;; What a program can ask about a procedure.

(define-library (cargo-scheme mzscheme procedures)
  (export procedure-arity procedure-arity-includes? object-name
          arity-at-least make-arity-at-least struct:arity-at-least arity-at-least?
          arity-at-least-value)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme mzscheme structs) define-struct))
  (begin
    (define-struct arity-at-least (value) #f)

    (define (mask-of who procedure)
      (check-procedure who procedure)
      (%arity-mask procedure))

    (define (procedure-arity procedure)
      (let gather ((mask (mask-of 'procedure-arity procedure)) (count 0) (counts '()))
        (if (memv mask '(0 -1))
            (let ((all (if (= mask 0) counts (cons (make-arity-at-least count) counts))))
              (if (= (length all) 1) (car all) (reverse all)))
            (gather (bitwise-arithmetic-shift mask -1)
                    (+ count 1)
                    (if (odd? mask) (cons count counts) counts)))))

    (define (procedure-arity-includes? procedure count)
      (check-natural 'procedure-arity-includes? count)
      (bitwise-bit-set? (mask-of 'procedure-arity-includes? procedure) count))

    (define (object-name x)
      (cond ((procedure? x) (%procedure-name x))
            ((record-type-descriptor? x) (record-type-name x))
            ((%record-type-of x) => record-type-name)
            (else (%regexp-source x))))))
