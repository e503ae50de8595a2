;;; Folding, unfolding and mapping strings, and changing their case one character for one.

(define-library (cargo-scheme srfi-13 traversals)
  (export string-fold string-fold-right string-for-each-index
          string-map! string-tabulate string-unfold string-unfold-right
          string-upcase string-upcase! string-downcase string-downcase!
          string-titlecase string-titlecase!)
  (import (except (cargo-scheme primitives) string-upcase string-downcase string-titlecase)
          (cargo-scheme checks)
          (cargo-scheme optionals))
  (begin
    (define/optional (string-fold combine initial s (range s start end))
      (check-procedure 'string-fold combine)
      (do ((index start (fx+ index 1))
           (result initial (combine (string-ref s index) result)))
          ((fx=? index end) result)))

    (define/optional (string-fold-right combine initial s (range s start end))
      (check-procedure 'string-fold-right combine)
      (do ((index (fx- end 1) (fx- index 1))
           (result initial (combine (string-ref s index) result)))
          ((fx<? index start) result)))

    (define/optional (string-for-each-index f s (range s start end))
      (check-procedure 'string-for-each-index f)
      (do ((index start (fx+ index 1))) ((fx=? index end))
        (f index)))

    ;;; Maps

    (define (fill-range! who f s start end)
      (do ((index start (fx+ index 1))) ((fx=? index end))
        (let ((c (f index)))
          (check-char who c)
          (string-set! s index c))))

    (define (map-range! who f s start end)
      (fill-range! who (lambda (index) (f (string-ref s index))) s start end))

    (define/optional (string-map! f s (range s start end))
      (check-procedure 'string-map! f)
      (map-range! 'string-map! f s start end))

    (define (string-tabulate f size)
      (check-procedure 'string-tabulate f)
      (check-count 'string-tabulate size)
      (let ((result (make-string size)))
        (fill-range! 'string-tabulate f result 0 size)
        result))

    ;;; Unfolds

    (define (no-string seed) "")

    ;; Returns the characters, the last first, and the string that `make-final` gives.
    (define (unfold-chars who stop? element successor seed base make-final)
      (check-procedure who stop?)
      (check-procedure who element)
      (check-procedure who successor)
      (check-procedure who make-final)
      (string-size who base)
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            (let ((final (make-final seed)))
              (string-size who final)
              (values chars final))
            (let ((c (element seed)))
              (check-char who c)
              (loop (successor seed) (cons c chars))))))

    (define/optional (string-unfold stop? element successor seed (base "") (make-final no-string))
      (let-values (((chars final)
                    (unfold-chars 'string-unfold stop? element successor seed base make-final)))
        (string-append base (list->string (reverse chars)) final)))

    (define/optional (string-unfold-right stop? element successor seed
                                          (base "") (make-final no-string))
      (let-values (((chars final) (unfold-chars 'string-unfold-right
                                                stop? element successor seed base make-final)))
        (string-append final (list->string chars) base)))

    ;;; Case

    (define (cased? c)
      (or (char-lower-case? c) (char-upper-case? c) (char-title-case? c)))

    (define (upcase! s start end) (map-range! 'string-upcase char-upcase s start end))
    (define (downcase! s start end) (map-range! 'string-downcase char-downcase s start end))

    (define (titlecase! s start end)
      (let loop ((index start) (after-cased? #f))
        (when (fx<? index end)
          (let ((c (string-ref s index)))
            (string-set! s index (if after-cased? (char-downcase c) (char-titlecase c)))
            (loop (fx+ index 1) (cased? c))))))

    (define-syntax define-case-mapping
      (syntax-rules ()
        ((_ name name! change!)
         (begin
           (define/optional (name! s (range s start end))
             (change! s start end))
           (define/optional (name s (range s start end))
             (let ((result (substring s start end)))
               (change! result 0 (fx- end start))
               result))))))

    (define-case-mapping string-upcase string-upcase! upcase!)
    (define-case-mapping string-downcase string-downcase! downcase!)
    (define-case-mapping string-titlecase string-titlecase! titlecase!)))
