;;; Ordering strings, and finding what they begin or end with in common.

(define-library (cargo-scheme srfi-13 comparison)
  (export string-prefix-length string-prefix-length-ci string-prefix? string-prefix-ci?
          string-suffix-length string-suffix-length-ci string-suffix? string-suffix-ci?
          string-compare string= string<> string< string> string<= string>=
          string-compare-ci string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (cargo-scheme srfi-13 folding) fold-char same-but-for-case?))
  (begin
    (define (same? ignore-case? a b)
      (if ignore-case? (same-but-for-case? a b) (eq? a b)))

    ;; How many characters match, from `i` and `j` on by `step`, but no more than `limit`.
    (define (run-length ignore-case? s1 i s2 j step limit)
      (let loop ((i i) (j j) (count 0))
        (if (and (fx<? count limit) (same? ignore-case? (string-ref s1 i) (string-ref s2 j)))
            (loop (fx+ i step) (fx+ j step) (fx+ count 1))
            count)))

    (define (prefix-length ignore-case? s1 start1 end1 s2 start2 end2)
      (run-length ignore-case? s1 start1 s2 start2 1 (fxmin (fx- end1 start1) (fx- end2 start2))))

    (define (suffix-length ignore-case? s1 start1 end1 s2 start2 end2)
      (run-length ignore-case? s1 (fx- end1 1) s2 (fx- end2 1) -1
                  (fxmin (fx- end1 start1) (fx- end2 start2))))

    (define-syntax define-affix
      (syntax-rules ()
        ((_ name name? common-length ignore-case?)
         (begin
           (define/optional (name s1 s2 (range s1 start1 end1) (range s2 start2 end2))
             (common-length ignore-case? s1 start1 end1 s2 start2 end2))
           (define/optional (name? s1 s2 (range s1 start1 end1) (range s2 start2 end2))
             (fx=? (common-length ignore-case? s1 start1 end1 s2 start2 end2)
                   (fx- end1 start1)))))))

    (define-affix string-prefix-length string-prefix? prefix-length #f)
    (define-affix string-suffix-length string-suffix? suffix-length #f)
    (define-affix string-prefix-length-ci string-prefix-ci? prefix-length #t)
    (define-affix string-suffix-length-ci string-suffix-ci? suffix-length #t)

    ;;; Order

    ;; The end of a range sorts before every character.
    (define (rank ignore-case? s index end)
      (cond ((fx=? index end) -1)
            (ignore-case? (char->integer (fold-char (string-ref s index))))
            (else (char->integer (string-ref s index)))))

    ;; A number whose sign is the order of the ranges, given the length of their common prefix.
    (define (order-after common ignore-case? s1 start1 end1 s2 start2 end2)
      (fx- (rank ignore-case? s1 (fx+ start1 common) end1)
           (rank ignore-case? s2 (fx+ start2 common) end2)))

    (define (order ignore-case? s1 start1 end1 s2 start2 end2)
      (order-after (prefix-length ignore-case? s1 start1 end1 s2 start2 end2)
                   ignore-case? s1 start1 end1 s2 start2 end2))

    (define (nonzero? n) (not (fxzero? n)))
    (define (at-most-zero? n) (fx<=? n 0))
    (define (at-least-zero? n) (fx>=? n 0))

    (define-syntax define-relation
      (syntax-rules ()
        ((_ name name-ci holds?)
         (begin
           (define/optional (name s1 s2 (range s1 start1 end1) (range s2 start2 end2))
             (holds? (order #f s1 start1 end1 s2 start2 end2)))
           (define/optional (name-ci s1 s2 (range s1 start1 end1) (range s2 start2 end2))
             (holds? (order #t s1 start1 end1 s2 start2 end2)))))))

    (define-relation string= string-ci= fxzero?)
    (define-relation string<> string-ci<> nonzero?)
    (define-relation string< string-ci< fxnegative?)
    (define-relation string> string-ci> fxpositive?)
    (define-relation string<= string-ci<= at-most-zero?)
    (define-relation string>= string-ci>= at-least-zero?)

    (define-syntax define-compare
      (syntax-rules ()
        ((_ name ignore-case?)
         (define/optional (name s1 s2 if-less if-equal if-greater
                                (range s1 start1 end1) (range s2 start2 end2))
           (check-procedure 'name if-less)
           (check-procedure 'name if-equal)
           (check-procedure 'name if-greater)
           (let* ((common (prefix-length ignore-case? s1 start1 end1 s2 start2 end2))
                  (order (order-after common ignore-case? s1 start1 end1 s2 start2 end2)))
             ((cond ((fxnegative? order) if-less) ((fxzero? order) if-equal) (else if-greater))
              (fx+ start1 common)))))))

    (define-compare string-compare #f)
    (define-compare string-compare-ci #t)))
