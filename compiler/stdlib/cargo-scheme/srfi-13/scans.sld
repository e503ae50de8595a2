;;; Scanning a string for the characters that meet a criterion: a character, a set or a predicate.

(define-library (cargo-scheme srfi-13 scans)
  (export string-any string-every string-count
          string-index string-index-right string-skip string-skip-right
          string-trim string-trim-right string-trim-both
          string-filter string-delete string-tokenize)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (cargo-scheme srfi-14 char-sets))
  (begin
    (define whitespace (class->char-set 'whitespace))
    (define graphic (class->char-set 'graphic))

    (define (check-criterion who x)
      (unless (or (char? x) (procedure? x) (char-set? x))
        (wrong-type who "a character, a char-set or a predicate" x)))

    (define-syntax meets?
      (syntax-rules ()
        ((_ criterion expression)
         (let ((c expression))
           (cond ((char? criterion) (eq? criterion c))
                 ((procedure? criterion) (criterion c))
                 (else (has? criterion c)))))))

    ;; `join` is `and` or `or`. The last test is a tail call.
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name join)
         (define/optional (name criterion s (range s start end))
           (check-criterion 'name criterion)
           (let loop ((index start))
             (cond ((fx=? index end) (join))
                   ((fx=? (fx+ index 1) end) (meets? criterion (string-ref s index)))
                   (else (join (meets? criterion (string-ref s index)) (loop (fx+ index 1))))))))))

    (define-quantifier string-any or)
    (define-quantifier string-every and)

    (define/optional (string-count s criterion (range s start end))
      (check-criterion 'string-count criterion)
      (do ((index start (fx+ index 1))
           (total 0 (if (meets? criterion (string-ref s index)) (fx+ total 1) total)))
          ((fx=? index end) total)))

    ;;; Searching. These look for a character that meets the criterion if `wanted?`, or else for one
    ;;; that does not.

    (define (leftmost criterion wanted? s start end)
      (let loop ((index start))
        (cond ((fx=? index end) #f)
              ((if (meets? criterion (string-ref s index)) wanted? (not wanted?)) index)
              (else (loop (fx+ index 1))))))

    (define (rightmost criterion wanted? s start end)
      (let loop ((index (fx- end 1)))
        (cond ((fx<? index start) #f)
              ((if (meets? criterion (string-ref s index)) wanted? (not wanted?)) index)
              (else (loop (fx- index 1))))))

    (define-syntax define-search
      (syntax-rules ()
        ((_ name search wanted?)
         (define/optional (name s criterion (range s start end))
           (check-criterion 'name criterion)
           (search criterion wanted? s start end)))))

    (define-search string-index leftmost #t)
    (define-search string-skip leftmost #f)
    (define-search string-index-right rightmost #t)
    (define-search string-skip-right rightmost #f)

    ;;; Trimming

    (define (trimmed-start criterion s start end)
      (or (leftmost criterion #f s start end) end))

    (define (trimmed-end criterion s start end)
      (let ((last (rightmost criterion #f s start end)))
        (if last (fx+ last 1) start)))

    (define/optional (string-trim s (criterion whitespace) (range s start end))
      (check-criterion 'string-trim criterion)
      (substring s (trimmed-start criterion s start end) end))

    (define/optional (string-trim-right s (criterion whitespace) (range s start end))
      (check-criterion 'string-trim-right criterion)
      (substring s start (trimmed-end criterion s start end)))

    (define/optional (string-trim-both s (criterion whitespace) (range s start end))
      (check-criterion 'string-trim-both criterion)
      (let ((start (trimmed-start criterion s start end)))
        (substring s start (trimmed-end criterion s start end))))

    ;;; Filtering

    (define (select who criterion wanted? s start end)
      (check-criterion who criterion)
      (let ((kept (make-string (fx- end start))))
        (let loop ((index start) (count 0))
          (if (fx=? index end)
              (substring kept 0 count)
              (let ((c (string-ref s index)))
                (cond ((if (meets? criterion c) wanted? (not wanted?))
                       (string-set! kept count c)
                       (loop (fx+ index 1) (fx+ count 1)))
                      (else (loop (fx+ index 1) count))))))))

    (define/optional (string-filter criterion s (range s start end))
      (select 'string-filter criterion #t s start end))

    (define/optional (string-delete criterion s (range s start end))
      (select 'string-delete criterion #f s start end))

    (define/optional (string-tokenize s (criterion graphic) (range s start end))
      (check-criterion 'string-tokenize criterion)
      (let loop ((end end) (tokens '()))
        (let ((last (rightmost criterion #t s start end)))
          (if last
              (let ((first (trimmed-end criterion s start last)))
                (loop first (cons (substring s first (fx+ last 1)) tokens)))
              tokens))))))
