;;; Checks of inexact results, to twelve digits in each part.

(define-library (near)
  (export near? expect-near)
  (import (scheme base) (scheme complex) (scheme inexact) (check))
  (begin
    ;; A subnormal has fewer digits, and may be off in its last place.
    (define (part-near? got wanted)
      (or (= got wanted)
          (and (finite? wanted)
               (<= (abs (- got wanted))
                   (max (* 1e-12 (abs wanted)) (if (zero? wanted) 0 5e-324))))))

    (define (near? got wanted)
      (and (eq? (real? got) (real? wanted))
           (part-near? (real-part got) (real-part wanted))
           (part-near? (imag-part got) (imag-part wanted))))

    (define-syntax expect-near
      (syntax-rules ()
        ((_ expression wanted)
         (expect (let ((got expression)) (or (near? got wanted) got)) #t))))))
