;;; The text of numbers, for `format`. Reals are rounded exactly, with halves away from zero.

(define-library (cargo-scheme format numbers)
  (export pad-left padding integer-text fixed-text exponential-text general-text monetary-text)
  (import (cargo-scheme primitives))
  (begin
    (define (padding text width fill)
      (make-string (max 0 (- (or width 0) (string-length text))) fill))

    (define (pad-left text width fill)
      (string-append (padding text width fill) text))

    (define (sign-text x plus?)
      (cond ((or (negative? x) (eqv? x -0.0)) "-")
            (plus? "+")
            (else "")))

    ;; A `comma` that is not #f stands between each `interval` digits.
    (define (integer-text n radix plus? comma interval)
      (let ((digits (string-upcase (number->string (abs n) radix))))
        (let loop ((end (string-length digits)) (groups '()))
          (if (and comma (< 0 interval end))
              (loop (- end interval)
                    (cons* (string comma) (substring digits (- end interval) end) groups))
              (apply string-append (sign-text n plus?) (substring digits 0 end) groups)))))

    ;;; Reals. Below, `q` is exact and not negative.

    (define (rounded q places)
      (floor (+ (* q (expt 10 places)) 1/2)))

    ;; How many digits `q` has before the point; less than one if zeros follow the point.
    (define (order q)
      (define (size n) (string-length (number->string n)))
      (if (zero? q)
          1
          (let ((estimate (- (size (numerator q)) (size (denominator q)))))
            (if (< q (expt 10 estimate)) estimate (+ estimate 1)))))

    ;; The magnitude of the decimal that `write` shows for `x` as a flonum.
    (define (shortest x)
      (let ((flonum (abs (inexact x))))
        (if (finite? flonum)
            (string->number (string-append "#e" (number->string flonum)))
            (round (abs x)))))

    (define (places-needed q)
      (do ((places 0 (+ places 1))) ((integer? (* q (expt 10 places))) places)))

    ;; The magnitude to show to so many places: no digits are made up beyond a flonum's own.
    (define (magnitude-of x scale places)
      (let ((short (* (shortest x) (expt 10 scale))))
        (if (and (inexact? x) (<= (places-needed short) places))
            short
            (* (abs (exact x)) (expt 10 scale)))))

    (define (decimal-text q places least-whole)
      (let* ((n (rounded q places))
             (digits (pad-left (if (zero? n) "" (number->string n)) (+ places least-whole) #\0))
             (point (- (string-length digits) places)))
        (string-append (substring digits 0 point) "." (string-copy digits point))))

    ;; The zero before the point gives way if the field is too narrow.
    (define (in-field sign q places suffix width overflow fill)
      (define (text least-whole) (string-append sign (decimal-text q places least-whole) suffix))
      (define (too-wide? text) (and width (> (string-length text) width)))
      (let* ((full (text 1))
             (chosen (if (and (too-wide? full) (> places 0)) (text 0) full)))
        (if (and overflow (too-wide? chosen))
            (make-string width overflow)
            (pad-left chosen width fill))))

    ;; All that `q` needs, and at least one, as far as there is room.
    (define (free-places q width taken)
      (let ((needed (max 1 (places-needed q))))
        (if width (max 0 (min needed (- width taken 1))) needed)))

    (define (fixed-text x width places scale overflow fill plus?)
      (let* ((sign (sign-text x plus?))
             (short (* (shortest x) (expt 10 scale)))
             (places (or places
                         (free-places short width (+ (string-length sign) (max 1 (order short)))))))
        (in-field sign (magnitude-of x scale places) places "" width overflow fill)))

    ;; `scale` is how many digits stand before the point.
    (define (exponential-text x width digits exponent-digits scale overflow fill marker plus?)
      (let retry ((exponent (if (zero? x) 0 (- (order (shortest x)) scale))))
        (let* ((sign (sign-text x plus?))
               (suffix (string-append (string marker) (sign-text exponent #t)
                                      (pad-left (number->string (abs exponent)) exponent-digits
                                                #\0)))
               (places (cond ((not digits)
                              (free-places (/ (shortest x) (expt 10 exponent))
                                           width
                                           (+ (string-length sign) (max 1 scale)
                                              (string-length suffix))))
                             ((> scale 0) (max 0 (- digits scale -1)))
                             (else digits)))
               (q (magnitude-of x (- exponent) places)))
          (if (and (> q 0) (>= (rounded q places) (expt 10 (+ scale places))))
              (retry (+ exponent 1))
              (in-field sign q places suffix width overflow fill)))))

    (define (general-text x width digits exponent-digits scale overflow fill marker plus?)
      (let* ((q (shortest x))
             (whole (order q))
             (places (- (or digits (max (min whole 7) (significant-digits q))) whole))
             (gap (if width (+ (or exponent-digits 2) 2) 0)))
        (if (and (>= whole 0) (>= places 0))
            (string-append (fixed-text x (and width (max 0 (- width gap))) places 0 overflow fill
                                       plus?)
                           (make-string gap #\space))
            (exponential-text x width digits exponent-digits scale overflow fill marker plus?))))

    (define (significant-digits q)
      (+ 1 (places-needed (/ q (expt 10 (- (order q) 1))))))

    (define (monetary-text x places least-whole width fill sign-first? plus?)
      (let* ((sign (sign-text x plus?))
             (digits (decimal-text (magnitude-of x 0 places) places least-whole))
             (gap (padding (string-append sign digits) width fill)))
        (if sign-first? (string-append sign gap digits) (string-append gap sign digits))))))
