;;; Cutting strings up and putting them together. Every result is a new string.

(define-library (cargo-scheme srfi-13 slices)
  (export string-null? substring/shared string-take string-drop string-take-right string-drop-right
          string-pad string-pad-right string-replace xsubstring string-xcopy!
          string-reverse string-reverse! reverse-list->string
          string-concatenate string-concatenate/shared string-join
          string-concatenate-reverse string-concatenate-reverse/shared)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals))
  (begin
    (define (string-null? s)
      (eq? (string-size 'string-null? s) 0))

    ;;; Parts

    (define/optional (substring/shared s start (end (string-size 'substring/shared s)))
      (check-substring 'substring/shared s start end)
      (substring s start end))

    ;; How many characters there are besides `count` of them.
    (define (count-others who s count)
      (check-count who count)
      (let ((others (fx- (string-size who s) count)))
        (if (fx<? others 0) (wrong-type who "a longer string" s) others)))

    (define (string-take s count)
      (count-others 'string-take s count)
      (substring s 0 count))

    (define (string-drop s count)
      (count-others 'string-drop s count)
      (string-copy s count))

    (define (string-take-right s count)
      (string-copy s (count-others 'string-take-right s count)))

    (define (string-drop-right s count)
      (substring s 0 (count-others 'string-drop-right s count)))

    (define (padding who size fill)
      (check-count who size)
      (check-char who fill)
      (make-string size fill))

    (define/optional (string-pad s size (fill #\space) (range s start end))
      (let* ((padded (padding 'string-pad size fill))
             (kept (fxmin size (fx- end start))))
        (string-copy! padded (fx- size kept) s (fx- end kept) end)
        padded))

    (define/optional (string-pad-right s size (fill #\space) (range s start end))
      (let* ((padded (padding 'string-pad-right size fill))
             (kept (fxmin size (fx- end start))))
        (string-copy! padded 0 s start (fx+ start kept))
        padded))

    (define/optional (string-replace s1 s2 start1 end1 (range s2 start2 end2))
      (check-substring 'string-replace s1 start1 end1)
      (string-append (substring s1 0 start1) (substring s2 start2 end2) (string-copy s1 end1)))

    ;;; Replicating

    (define (one-turn who s from)
      (check-integer who from)
      (+ from (string-size who s)))

    (define (replicated-size who from to start end)
      (unless (and (exact-integer? from) (exact-integer? to) (<= from to) (fixnum? (- to from)))
        (assertion-violation who "expected a range of indices, but got" from to))
      (when (and (= start end) (< from to))
        (assertion-violation who "there are no characters to replicate"))
      (- to from))

    (define (replicate! target at size s from start end)
      (unless (eq? size 0)
        (let loop ((at at) (left size) (first (+ start (modulo from (fx- end start)))))
          (let ((count (fxmin left (fx- end first))))
            (string-copy! target at s first (fx+ first count))
            (when (fx<? count left)
              (loop (fx+ at count) (fx- left count) start))))))

    (define/optional (xsubstring s from (to (one-turn 'xsubstring s from)) (range s start end))
      (let ((result (make-string (replicated-size 'xsubstring from to start end))))
        (replicate! result 0 (string-length result) s from start end)
        result))

    (define/optional (string-xcopy! target at s from (to (one-turn 'string-xcopy! s from))
                                    (range s start end))
      (let ((size (replicated-size 'string-xcopy! from to start end)))
        (check-count 'string-xcopy! at)
        (check-substring 'string-xcopy! target at (+ at size))
        (replicate! target at size (if (eq? s target) (string-copy s) s) from start end)))

    ;;; Reversing

    (define (reverse-range! s start end)
      (do ((left start (fx+ left 1))
           (right (fx- end 1) (fx- right 1)))
          ((fx>=? left right))
        (let ((c (string-ref s left)))
          (string-set! s left (string-ref s right))
          (string-set! s right c))))

    (define/optional (string-reverse! s (range s start end))
      (reverse-range! s start end))

    (define/optional (string-reverse s (range s start end))
      (let ((result (substring s start end)))
        (reverse-range! result 0 (fx- end start))
        result))

    (define (reverse-list->string chars)
      (check-list 'reverse-list->string chars)
      (let ((result (make-string (length chars))))
        (do ((chars chars (cdr chars))
             (index (fx- (string-length result) 1) (fx- index 1)))
            ((null? chars) result)
          (check-char 'reverse-list->string (car chars))
          (string-set! result index (car chars)))))

    ;;; Joining

    (define (concatenate who strings)
      (check-list who strings)
      (let ((result (do ((rest strings (cdr rest))
                         (size 0 (fx+ size (string-size who (car rest)))))
                        ((null? rest) (make-string size)))))
        (do ((rest strings (cdr rest))
             (at 0 (fx+ at (string-length (car rest)))))
            ((null? rest) result)
          (string-copy! result at (car rest)))))

    (define (string-concatenate strings) (concatenate 'string-concatenate strings))
    (define (string-concatenate/shared strings) (concatenate 'string-concatenate/shared strings))

    (define-syntax define-concatenate-reverse
      (syntax-rules ()
        ((_ name)
         (define/optional (name strings (final "") (end (string-size 'name final)))
           (check-list 'name strings)
           (check-substring 'name final 0 end)
           (concatenate 'name (reverse (cons (substring final 0 end) strings)))))))

    (define-concatenate-reverse string-concatenate-reverse)
    (define-concatenate-reverse string-concatenate-reverse/shared)

    (define/optional (string-join strings (delimiter " ") (grammar 'infix))
      (define (each-after-delimiter strings tail)
        (do ((rest (reverse strings) (cdr rest))
             (parts tail (cons* delimiter (car rest) parts)))
            ((null? rest) parts)))
      (define (separated tail)
        (if (null? strings) '() (cdr (each-after-delimiter strings tail))))
      (check-list 'string-join strings)
      (string-size 'string-join delimiter)
      (concatenate
       'string-join
       (case grammar
         ((infix) (separated '()))
         ((strict-infix)
          (when (null? strings) (wrong-type 'string-join "at least one string" strings))
          (separated '()))
         ((suffix) (separated (list delimiter)))
         ((prefix) (each-after-delimiter strings '()))
         (else (wrong-type 'string-join "infix, strict-infix, prefix or suffix" grammar)))))))
