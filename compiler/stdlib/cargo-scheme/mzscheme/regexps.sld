;;; Regular expressions. Those of characters give strings when they search a string; all else is
;;; done on UTF-8, and gives byte strings.
;;;
;;; The *positions* of a match are a vector of the start and the end of each group, the whole first.

(define-library (cargo-scheme mzscheme regexps)
  (export regexp pregexp byte-regexp byte-pregexp regexp? pregexp? byte-regexp? byte-pregexp?
          regexp-match regexp-match? regexp-match-positions regexp-match-peek
          regexp-match-peek-positions regexp-match-peek-immediate
          regexp-match-peek-positions-immediate regexp-replace regexp-replace*)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (cargo-scheme ranges)
          (cargo-scheme extensions regex)
          (cargo-scheme regex cache)
          (only (cargo-scheme mzscheme paths) path? path->string))
  (begin
    ;;; Regexps

    (define (regexp? x) (and (memq (%regexp-kind x) '(regexp pregexp)) #t))
    (define (byte-regexp? x) (and (memq (%regexp-kind x) '(byte-regexp byte-pregexp)) #t))
    (define (pregexp? x) (eq? (%regexp-kind x) 'pregexp))
    (define (byte-pregexp? x) (eq? (%regexp-kind x) 'byte-pregexp))

    (define plain-sources (make-cache))
    (define extended-sources (make-cache))

    (define (compile who source extended?)
      (cached (if extended? extended-sources plain-sources)
              source
              (lambda (source)
                (let ((outcome (%make-regexp source extended?)))
                  (if (string? outcome) (assertion-violation who outcome source) outcome)))))

    (define-syntax define-constructor
      (syntax-rules ()
        ((_ name source? expected extended?)
         (define (name source)
           (unless (source? source) (wrong-type 'name expected source))
           (compile 'name source extended?)))))

    (define-constructor regexp string? "a string" #f)
    (define-constructor pregexp string? "a string" #t)
    (define-constructor byte-regexp bytevector? "a byte string" #f)
    (define-constructor byte-pregexp bytevector? "a byte string" #t)

    (define (->regexp who pattern)
      (cond ((%regexp-kind pattern) pattern)
            ((sequence? pattern) (compile who pattern #f))
            (else (wrong-type who "a regexp, a string or a byte string" pattern))))

    ;;; Strings and byte strings alike

    (define (sequence? x) (or (string? x) (bytevector? x)))

    (define (size sequence)
      (if (string? sequence) (string-length sequence) (bytevector-length sequence)))

    (define (part sequence start end)
      (if (string? sequence) (substring sequence start end) (bytevector-copy sequence start end)))

    (define (->bytes sequence)
      (if (string? sequence) (string->utf8 sequence) sequence))

    (define (write-sequence sequence port)
      (cond ((binary-port? port) (write-bytevector (->bytes sequence) port))
            ((string? sequence) (write-string sequence port))
            (else (write-string (utf8->string sequence) port))))

    ;;; Matching

    ;; A list of (receive start end) for each group, or of #f for one that took no part.
    (define (map-groups receive positions)
      (do ((index (fx- (vector-length positions) 2) (fx- index 2))
           (groups '()
                   (cons (and (vector-ref positions index)
                              (receive (vector-ref positions index)
                                       (vector-ref positions (fx+ index 1))))
                         groups)))
          ((fx<? index 0) groups)))

    ;; These make the result of a match. `sequence` holds the input from position `origin` on.

    (define (texts positions sequence origin)
      (map-groups (lambda (start end) (part sequence (fx- start origin) (fx- end origin)))
                  positions))

    (define (pairs positions sequence origin) (map-groups cons positions))

    (define (truth positions sequence origin) #t)

    (define (search who pattern input start end skipped result)
      (when skipped
        (unless (output-port? skipped) (wrong-type who "an output port or #f" skipped)))
      (let ((input (if (path? input) (path->string input) input)))
        (cond ((sequence? input)
               (search-sequence who (->regexp who pattern) input start (or end (size input))
                                skipped result))
              ((input-port? input) (search-port who pattern input start end 'read skipped result))
              (else (wrong-type who "a string, a byte string, a path or an input port" input)))))

    (define (search-sequence who re input start end skipped result)
      (check-range who input (size input) start end)
      (if (and (string? input) (byte-regexp? re))
          (let ((bytes (string->utf8 input 0 end)))
            (search-sequence who re bytes (size (string->utf8 input 0 start)) (size bytes)
                             skipped result))
          (let ((positions (%search-sequence re input start end start)))
            (when skipped
              (write-sequence (part input start (if positions (vector-ref positions 0) end))
                              skipped))
            (and positions (result positions input 0)))))

    (define (search-port who pattern port start end access skipped result)
      (unless (input-port? port) (wrong-type who "an input port" port))
      (check-count who start)
      (when end
        (check-count who end)
        (check-range who port end start end))
      (let* ((outcome (%search-port (->regexp who pattern) port start end access))
             (positions (car outcome))
             (bytes (cdr outcome)))
        (when skipped
          (write-sequence (if positions (part bytes 0 (fx- (vector-ref positions 0) start)) bytes)
                          skipped))
        (and positions (result positions bytes start))))

    (define-syntax define-search
      (syntax-rules ()
        ((_ name result)
         (define/optional (name pattern input (start 0) (end #f) (skipped #f))
           (search 'name pattern input start end skipped result)))))

    (define-search regexp-match texts)
    (define-search regexp-match-positions pairs)
    (define-search regexp-match? truth)

    ;; There are no events, so nothing but #f can stand for one.
    (define-syntax define-peek
      (syntax-rules ()
        ((_ name access result)
         (define/optional (name pattern port (start 0) (end #f) (progress #f))
           (when progress (wrong-type 'name "#f for the progress event" progress))
           (search-port 'name pattern port start end 'access #f result)))))

    (define-peek regexp-match-peek peek texts)
    (define-peek regexp-match-peek-positions peek pairs)
    (define-peek regexp-match-peek-immediate peek-immediately texts)
    (define-peek regexp-match-peek-positions-immediate peek-immediately pairs)

    ;;; Replacing

    ;; The parts of `insert`: pieces of it, and the number of a group for each `&` or `\1`.
    (define (template insert)
      (define (char-at index)
        (and (fx<? index (size insert))
             (if (string? insert)
                 (string-ref insert index)
                 (integer->char (bytevector-u8-ref insert index)))))
      (let scan ((start 0) (at 0))
        (define (then group next from)
          (let ((rest (scan next from)))
            (cons (part insert start at) (if group (cons group rest) rest))))
        (case (char-at at)
          ((#f) (list (part insert start at)))
          ((#\&) (then 0 (fx+ at 1) (fx+ at 1)))
          ((#\\)
           (let ((c (char-at (fx+ at 1))) (past (fx+ at 2)))
             (cond ((memv c '(#\& #\\)) (then #f (fx+ at 1) past))
                   ((eqv? c #\$) (then #f past past))
                   ((and c (char<=? #\0 c #\9)) (then (digit-value c) past past))
                   (else (then 0 (fx+ at 1) (fx+ at 1))))))
          (else (scan start (fx+ at 1))))))

    ;; A procedure of the positions of a match in `input` and some pieces, last first, that adds the
    ;; pieces which `insert` stands for.
    (define (inserter who insert input)
      (define (group positions number pieces)
        (let ((index (fx* 2 number)))
          (if (and (fx<? index (vector-length positions)) (vector-ref positions index))
              (cons (part input (vector-ref positions index) (vector-ref positions (fx+ index 1)))
                    pieces)
              pieces)))
      (cond ((procedure? insert)
             (lambda (positions pieces)
               (let ((piece (apply insert (texts positions input 0))))
                 (unless (if (string? input) (string? piece) (bytevector? piece))
                   (wrong-type who (if (string? input) "a string" "a byte string") piece))
                 (cons (part piece 0 (size piece)) pieces))))
            ((or (string? insert) (and (bytevector? insert) (bytevector? input)))
             (let ((parts (template (if (string? input) insert (->bytes insert)))))
               (lambda (positions pieces)
                 (do ((parts parts (cdr parts))
                      (pieces pieces (if (fixnum? (car parts))
                                         (group positions (car parts) pieces)
                                         (cons (car parts) pieces))))
                     ((null? parts) pieces)))))
            ((string? input) (wrong-type who "a string or a procedure" insert))
            (else (wrong-type who "a string, a byte string or a procedure" insert))))

    (define (replace who pattern input insert all?)
      (unless (sequence? input) (wrong-type who "a string or a byte string" input))
      (let* ((re (->regexp who pattern))
             (input (if (byte-regexp? re) (->bytes input) input))
             (end (size input))
             (add-insert (inserter who insert input)))
        (let loop ((from 0) (after 0) (pieces '()))
          (let ((positions (and (or all? (null? pieces)) (%search-sequence re input 0 end from))))
            (cond (positions
                   (let ((left (vector-ref positions 0)) (right (vector-ref positions 1)))
                     (loop (if (eq? left right) (fx+ right 1) right)
                           right
                           (add-insert positions (cons (part input after left) pieces)))))
                  ((null? pieces) input)
                  (else (apply (if (string? input) string-append bytevector-append)
                               (reverse (cons (part input after end) pieces)))))))))

    (define (regexp-replace pattern input insert)
      (replace 'regexp-replace pattern input insert #f))

    (define (regexp-replace* pattern input insert)
      (replace 'regexp-replace* pattern input insert #t))))
