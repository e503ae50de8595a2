;;; Hashing strings, and the folding of case that SRFI 13 prescribes: one character for one.

(define-library (cargo-scheme srfi-13 hash)
  (export string-hash string-hash-ci fold-char)
  (import (rename (cargo-scheme primitives) (string-hash hash-of-string))
          (cargo-scheme optionals))
  (begin
    (define (fold-char c)
      (if (char<? c #\x80) (char-foldcase c) (char-downcase (char-upcase c))))

    (define (fold-range s start end)
      (do ((folded (string-copy s start end))
           (index 0 (fx+ index 1)))
          ((fx=? index (string-length folded)) folded)
        (string-set! folded index (fold-char (string-ref folded index)))))

    (define/optional (string-hash s (bound 0) (range s start end))
      (let ((part (if (fx=? (fx- end start) (string-length s)) s (substring s start end))))
        (within-bound 'string-hash (hash-of-string part) bound)))

    (define/optional (string-hash-ci s (bound 0) (range s start end))
      (within-bound 'string-hash-ci (hash-of-string (fold-range s start end)) bound))))
