;;; SRFI 48: intermediate format strings. Chez Scheme's `format` will not do, since `~f`, `~t`, `~w`
;;; and `~x` mean something else there.

(define-library (cargo-scheme srfi 48)
  (export format)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme format numbers) pad-left)
          (only (cargo-scheme srfi 38) write/ss)
          (only (cargo-scheme chez pretty) pretty-print))
  (begin
    (define help
      "(format [port] string argument ...), where the port may be #t, or #f for a string
Text is Unicode, and a directive may be in either case.
~a     the argument, as by display
~s     the argument, as by write
~w     the argument, with labels for its shared parts
~y     the argument, pretty-printed
~c     a character
~d     a number in radix 10
~x     a number in radix 16
~o     a number in radix 8
~b     a number in radix 2
~w,dF  a number or a string, at least w wide; a number has d digits after its point
~?     a format string and the list of its arguments
~k     the same as ~?
~~     a tilde
~t     a tab
~_     a space
~%     a newline
~&     a newline, unless the output ends in one
~h     this text
")

    ;; The first position of `c` in `text` from `start`, or else the end.
    (define (position c text start)
      (let ((end (string-length text)))
        (do ((at start (fx+ at 1)))
            ((or (fx=? at end) (char=? (string-ref text at) c)) at))))

    ;;; Fixed format

    ;; Unsigned decimal `digits`, with just so many places. A half goes to the even digit.
    (define (to-places digits places)
      (let* ((point (position #\. digits 0))
             (whole (substring digits 0 point))
             (fraction (string-copy digits (min (+ point 1) (string-length digits))))
             (excess (- (string-length fraction) places)))
        (if (<= excess 0)
            (string-append whole "." fraction (make-string (- excess) #\0))
            (let* ((n (round (/ (string->number (string-append whole fraction)) (expt 10 excess))))
                   (text (pad-left (number->string n) (+ places 1) #\0))
                   (point (- (string-length text) places)))
              (string-append (substring text 0 point) "." (string-copy text point))))))

    ;; Rounds the digits that `write` shows, and keeps its choice of whether to have an exponent.
    (define (magnitude-text x places)
      (let* ((text (number->string x))
             (marker (position #\e text 0))
             (digits (to-places (substring text 0 marker) places)))
        (cond ((= marker (string-length text)) digits)
              ((char=? (string-ref digits 1) #\.) (string-append digits (string-copy text marker)))
              (else ; The digits were rounded up to 10.
               (let ((exponent (string->number (string-copy text (+ marker 1)))))
                 (string-append (to-places "1" places) "e" (number->string (+ exponent 1))))))))

    (define (real-text real places plus)
      (let ((x (inexact real)))
        (if (finite? x)
            (string-append (if (or (< x 0) (eqv? x -0.0)) "-" plus) (magnitude-text (abs x) places))
            (number->string x))))

    (define (fixed-text x places)
      (cond ((string? x) x)
            ((not (number? x)) (wrong-type 'format "a number or a string" x))
            ((not places) (number->string x))
            ((real? x) (real-text x places ""))
            (else (string-append (real-text (real-part x) places "")
                                 (real-text (imag-part x) places "+")
                                 "i"))))

    ;;; Directives

    (define (write-number x radix port)
      (check-number 'format x)
      (write-string (number->string x radix) port))

    ;; `callers` has the control string and the arguments of each enclosing `~?`.
    (define (interpret control arguments port fresh-line callers)
      (define end (string-size 'format control))
      (define (refuse message) (assertion-violation 'format message control))

      (define (letter-at at)
        (if (fx<? at end)
            (char-downcase (string-ref control at))
            (refuse "an unfinished directive ends")))

      (define (next items)
        (if (pair? items) (car items) (refuse "too few arguments for")))

      ;; The number at `start`, or #f, and where it ends.
      (define (parameter start)
        (do ((at start (fx+ at 1)))
            ((not (char<=? #\0 (letter-at at) #\9))
             (let ((n (string->number (substring control start at))))
               (when (and n (not (fixnum? n))) (refuse "a parameter is too large in"))
               (values n at)))))

      (define (text start items)
        (let ((tilde (position #\~ control start)))
          (when (fx<? start tilde) (write-string control port start tilde))
          (cond ((fx<? tilde end) (directive (fx+ tilde 1) items))
                ((pair? items) (refuse "too many arguments for")))))

      (define (directive at items)
        (define (keep) (text (fx+ at 1) items))
        (define (consume) (text (fx+ at 1) (cdr items)))
        (case (letter-at at)
          ((#\a) (display (next items) port) (consume))
          ((#\s) (write (next items) port) (consume))
          ((#\w) (write/ss (next items) port) (consume))
          ((#\y) (pretty-print (next items) port) (consume))
          ((#\c) (check-char 'format (next items)) (write-char (car items) port) (consume))
          ((#\d) (write-number (next items) 10 port) (consume))
          ((#\x) (write-number (next items) 16 port) (consume))
          ((#\o) (write-number (next items) 8 port) (consume))
          ((#\b) (write-number (next items) 2 port) (consume))
          ((#\~) (write-char #\~ port) (keep))
          ((#\t) (write-char #\tab port) (keep))
          ((#\_) (write-char #\space port) (keep))
          ((#\%) (newline port) (keep))
          ((#\&) (fresh-line port) (keep))
          ((#\h) (write-string help port) (keep))
          ((#\? #\k)
           (let ((inner (next items)))
             (indirect inner (next (cdr items)))
             (text (fx+ at 1) (cddr items))))
          (else (fixed at items))))

      (define (indirect inner items)
        (check-list 'format items)
        (do ((rest callers (cdr rest))) ((null? rest))
          (when (and (eq? (caar rest) inner) (eq? (cdar rest) items))
            (refuse "the arguments contain themselves, for")))
        (interpret inner items port fresh-line (cons (cons inner items) callers)))

      (define (fixed start items)
        (let*-values (((width at) (parameter start))
                      ((places at) (if (char=? (letter-at at) #\,)
                                       (parameter (fx+ at 1))
                                       (values #f at))))
          (unless (char=? (letter-at at) #\f) (refuse "an unknown directive is in"))
          (write-string (pad-left (fixed-text (next items) places) width #\space) port)
          (text (fx+ at 1) (cdr items))))

      (text 0 arguments))

    (define (end-line port)
      (unless (%port-at-line-start? port) (newline port)))

    ;; A string may come to stand anywhere in a line, so a `~&` at its start gives a newline.
    (define (format-string control arguments)
      (let ((port (open-output-string)) (first? #t))
        (define (fresh-line port)
          (if (and first? (string=? (get-output-string port) "")) (newline port) (end-line port))
          (set! first? #f))
        (interpret control arguments port fresh-line '())
        (get-output-string port)))

    (define (format first . rest)
      (cond ((or (string? first) (null? rest)) (format-string first rest))
            ((not first) (format-string (car rest) (cdr rest)))
            (else
             (let ((port (if (eq? first #t) ((%current-output-port)) first)))
               (unless (and (output-port? port) (textual-port? port))
                 (wrong-type 'format "a textual output port or a boolean" port))
               (interpret (car rest) (cdr rest) port end-line '())))))))
