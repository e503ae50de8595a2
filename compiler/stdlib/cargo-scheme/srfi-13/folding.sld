;;; Ignoring case as SRFI 13 prescribes: one character folds to one.

(define-library (cargo-scheme srfi-13 folding)
  (export fold-char same-but-for-case? string-hash-ci)
  (import (cargo-scheme primitives) (cargo-scheme optionals))
  (begin
    (define (fold-char c)
      (if (char<? c #\x80) (char-foldcase c) (char-downcase (char-upcase c))))

    (define (same-but-for-case? a b)
      (or (eq? a b) (eq? (fold-char a) (fold-char b))))

    (define/optional (string-hash-ci s (bound 0) (range s start end))
      (do ((folded (substring s start end))
           (index 0 (fx+ index 1)))
          ((fx=? index (string-length folded))
           (within-bound 'string-hash-ci (string-hash folded) bound))
        (string-set! folded index (fold-char (string-ref folded index)))))))
