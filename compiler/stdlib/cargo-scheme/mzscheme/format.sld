;;; `format` and its kin. They are Chez Scheme's, but for the directives that MzScheme spells
;;; otherwise.

(define-library (cargo-scheme mzscheme format)
  (export format printf fprintf)
  (import (scheme base) (prefix (only (cargo-scheme format) format fprintf printf) chez-))
  (begin
    (define (translated control)
      (if (string? control)
          (let ((copy (string-copy control)))
            (let scan ((index 1))
              (cond ((>= index (string-length copy)) copy)
                    ((char=? (string-ref copy (- index 1)) #\~)
                     (case (string-ref copy index)
                       ((#\e #\E #\v #\V) (string-set! copy index #\s))
                       ((#\n #\N) (string-set! copy index #\%)))
                     (scan (+ index 2)))
                    (else (scan (+ index 1))))))
          control))

    (define (format control . arguments) (apply chez-format (translated control) arguments))
    (define (printf control . arguments) (apply chez-printf (translated control) arguments))

    (define (fprintf port control . arguments)
      (apply chez-fprintf port (translated control) arguments))))
