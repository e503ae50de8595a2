;;; SRFI 130: strings with cursors. A cursor is an index, so most of it is SRFI 13's own bindings.

(define-library (cargo-scheme srfi 130)
  (export
   ;; Cursors
   string-cursor? string-cursor-start string-cursor-end string-cursor-next string-cursor-prev
   string-cursor-forward string-cursor-back string-cursor=? string-cursor<? string-cursor>?
   string-cursor<=? string-cursor>=? string-cursor-diff string-cursor->index string-index->cursor
   ;; Predicates, constructors and conversions
   string-null? string-every string-any string-tabulate string-unfold string-unfold-right
   string->list/cursors string->vector/cursors reverse-list->string string-join
   ;; Selection
   string-ref/cursor substring/cursors string-copy/cursors
   string-take string-take-right string-drop string-drop-right string-pad string-pad-right
   string-trim string-trim-right string-trim-both
   ;; Prefixes, suffixes and searches
   string-prefix-length string-suffix-length string-prefix? string-suffix?
   string-index string-index-right string-skip string-skip-right
   string-contains string-contains-right
   ;; Whole strings
   string-reverse string-concatenate string-concatenate-reverse string-fold string-fold-right
   string-for-each-cursor string-replicate string-count string-replace string-split
   string-filter string-remove)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (cargo-scheme ranges) check-index)
          (cargo-scheme srfi-13 comparison)
          (cargo-scheme srfi-13 matching)
          (rename (cargo-scheme srfi-13 scans)
                  (string-index first-match) (string-index-right last-match)
                  (string-skip first-mismatch) (string-skip-right last-mismatch))
          (cargo-scheme srfi-13 slices)
          (only (cargo-scheme srfi-13 traversals)
                string-fold string-fold-right string-tabulate string-unfold string-unfold-right)
          (only (cargo-scheme srfi-14 char-sets) char-set?))
  (begin
    ;;; Cursors

    (define (string-cursor? x)
      (and (fixnum? x) (fx>=? x 0)))

    (define (checked-cursor who x)
      (if (string-cursor? x) x (wrong-type who "a string cursor" x)))

    (define (cursor-into who s cursor)
      (if (fx<=? (checked-cursor who cursor) (string-size who s))
          cursor
          (assertion-violation who "the cursor is past the end of the string" cursor s)))

    (define (string-cursor-start s) (cursor-into 'string-cursor-start s 0))
    (define (string-cursor-end s) (string-size 'string-cursor-end s))
    (define (string-cursor->index s cursor) (cursor-into 'string-cursor->index s cursor))
    (define (string-index->cursor s index) (cursor-into 'string-index->cursor s index))

    (define (move who s cursor distance)
      (let ((moved (+ (cursor-into who s cursor) distance)))
        (if (and (<= 0 moved) (<= moved (string-length s)))
            moved
            (assertion-violation who "the cursor would leave the string" cursor s))))

    (define (string-cursor-next s cursor) (move 'string-cursor-next s cursor 1))
    (define (string-cursor-prev s cursor) (move 'string-cursor-prev s cursor -1))

    (define (string-cursor-forward s cursor count)
      (check-count 'string-cursor-forward count)
      (move 'string-cursor-forward s cursor count))

    (define (string-cursor-back s cursor count)
      (check-count 'string-cursor-back count)
      (move 'string-cursor-back s cursor (fx- 0 count)))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ name holds?)
         (define (name a b)
           (holds? (checked-cursor 'name a) (checked-cursor 'name b))))))

    (define-comparison string-cursor=? fx=?)
    (define-comparison string-cursor<? fx<?)
    (define-comparison string-cursor>? fx>?)
    (define-comparison string-cursor<=? fx<=?)
    (define-comparison string-cursor>=? fx>=?)

    (define (string-cursor-diff s start end)
      (check-substring 'string-cursor-diff s start end)
      (fx- end start))

    (define/optional (string-for-each-cursor visit s (range s start end))
      (check-procedure 'string-for-each-cursor visit)
      (do ((cursor start (fx+ cursor 1))) ((fx=? cursor end))
        (visit cursor)))

    ;;; Parts

    (define (string-ref/cursor s cursor)
      (check-index 'string-ref/cursor s (string-size 'string-ref/cursor s) cursor)
      (string-ref s cursor))

    (define (substring/cursors s start end)
      (check-substring 'substring/cursors s start end)
      (substring s start end))

    (define/optional (string-copy/cursors s (range s start end)) (substring s start end))
    (define/optional (string->list/cursors s (range s start end)) (string->list s start end))
    (define/optional (string->vector/cursors s (range s start end)) (string->vector s start end))

    (define/optional (string-replicate s from to (range s start end))
      (unless (and (exact-integer? from) (exact-integer? to) (<= from to) (fixnum? (- to from)))
        (assertion-violation 'string-replicate "expected a range of indices, but got" from to))
      (when (and (fx=? start end) (< from to))
        (assertion-violation 'string-replicate "there are no characters to replicate"))
      (xsubstring s from to start end))

    (define/optional (string-remove criterion s (range s start end))
      (unless (or (procedure? criterion) (char? criterion) (char-set? criterion))
        (wrong-type 'string-remove "a character, a char-set or a predicate" criterion))
      (string-delete criterion s start end))

    ;;; Searches. One for a character gives the cursor at which it stopped, even if it found none.

    (define (after index start)
      (if index (fx+ index 1) start))

    (define/optional (string-index s criterion (range s start end))
      (or (first-match s criterion start end) end))

    (define/optional (string-skip s criterion (range s start end))
      (or (first-mismatch s criterion start end) end))

    (define/optional (string-index-right s criterion (range s start end))
      (after (last-match s criterion start end) start))

    (define/optional (string-skip-right s criterion (range s start end))
      (after (last-mismatch s criterion start end) start))

    ;; The search of `string-contains`, run backwards for the reversed pattern.
    (define/optional (string-contains-right s pattern (range s start end) (range pattern from to))
      (and (fx<=? (fx- to from) (fx- end start))
           (let* ((reversed (string-reverse pattern from to))
                  (restarts (make-kmp-restart-vector reversed eq?)))
             (let loop ((cursor end) (state 0))
               (cond ((fx=? state (string-length reversed)) cursor)
                     ((fx=? cursor start) #f)
                     ((or (fx<? state 0)
                          (eq? (string-ref s (fx- cursor 1)) (string-ref reversed state)))
                      (loop (fx- cursor 1) (fx+ state 1)))
                     (else (loop cursor (vector-ref restarts state))))))))

    ;;; Splitting

    ;; An empty delimiter is found between every two characters.
    (define (find-delimiter s delimiter start end)
      (case (string-length delimiter)
        ((0) (and (fx<? (fx+ start 1) end) (fx+ start 1)))
        ((1) (first-match s (string-ref delimiter 0) start end))
        (else (string-contains s delimiter start end))))

    ;; The last comes first.
    (define (pieces s delimiter limit start end)
      (let loop ((start start) (splits 0) (found '()))
        (let ((stop (and (not (eq? splits limit)) (find-delimiter s delimiter start end))))
          (if stop
              (loop (fx+ stop (string-length delimiter))
                    (fx+ splits 1)
                    (cons (substring s start stop) found))
              (cons (substring s start end) found)))))

    (define (without-empty-first strings)
      (if (string-null? (car strings)) (cdr strings) strings))

    (define/optional (string-split s delimiter (grammar 'infix) (limit #f) (range s start end))
      (string-size 'string-split delimiter)
      (unless (memq grammar '(infix strict-infix prefix suffix))
        (wrong-type 'string-split "infix, strict-infix, prefix or suffix" grammar))
      (when limit (check-natural 'string-split limit))
      (cond ((fx<? start end)
             (let ((found (pieces s delimiter limit start end)))
               (case grammar
                 ((prefix) (without-empty-first (reverse found)))
                 ((suffix) (reverse (without-empty-first found)))
                 (else (reverse found)))))
            ((eq? grammar 'strict-infix)
             (assertion-violation 'string-split "strict-infix needs at least one character"))
            (else '())))))
