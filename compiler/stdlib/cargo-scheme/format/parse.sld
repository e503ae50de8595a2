;;; From a control string to a list of pieces: strings, and directives with what they enclose.

(define-library (cargo-scheme format parse)
  (export parse-control directive-letter directive-parameters directive-colon? directive-at?
          directive-clauses clause-pieces clause-end)
  (import (cargo-scheme primitives))
  (begin
    ;; A parameter is an integer, a character, #f if it is left out, `next` for `v`, or `remaining`
    ;; for `#`.
    (define-record-type directive
      (make-directive letter parameters colon? at? clauses)
      directive?
      (letter directive-letter)
      (parameters directive-parameters)
      (colon? directive-colon?)
      (at? directive-at?)
      (clauses directive-clauses set-directive-clauses!))

    ;; `end` is the `~;` or the closing directive after the pieces.
    (define-record-type clause
      (make-clause pieces end)
      clause?
      (pieces clause-pieces)
      (end clause-end))

    (define closers '((#\( . #\)) (#\[ . #\]) (#\{ . #\}) (#\< . #\>)))

    ;; `refuse` takes a message, and does not return.
    (define (parse-control control refuse)
      (define end (string-length control))
      (define position 0)

      (define (peek) (and (< position end) (string-ref control position)))

      (define (next!)
        (let ((c (or (peek) (refuse "a directive is cut short in"))))
          (set! position (+ position 1))
          c))

      (define (skip! c) (and (eqv? (peek) c) (next!)))

      (define (span! accept?)
        (let loop ((stop position))
          (if (and (< stop end) (accept? (string-ref control stop)))
              (loop (+ stop 1))
              (let ((start position))
                (set! position stop)
                (substring control start stop)))))

      (define (parameter!)
        (cond ((skip! #\') (next!))
              ((or (skip! #\v) (skip! #\V)) 'next)
              ((skip! #\#) 'remaining)
              ((and (peek) (in-integer? (peek)))
               (or (string->number (span! in-integer?)) (refuse "a parameter is no number in")))
              (else #f)))

      (define (parameters!)
        (let ((first (parameter!)))
          (cond ((skip! #\,) (cons first (parameters!)))
                (first (list first))
                (else '()))))

      (define (directive!)
        (let ((parameters (parameters!)))
          (let loop ((colon? #f) (at? #f))
            (cond ((skip! #\:) (loop #t at?))
                  ((skip! #\@) (loop colon? #t))
                  (else (make-directive (char-downcase (next!)) parameters colon? at? '()))))))

      (define (clauses! closer)
        (let* ((clause (clause! '()))
               (letter (and (clause-end clause) (directive-letter (clause-end clause)))))
          (cond ((eqv? letter closer) (list clause))
                ((and (eqv? letter #\;) (memv closer '(#\] #\>))) (cons clause (clauses! closer)))
                (letter (refuse (string-append "~" (string letter) " is out of place in")))
                (else (refuse (string-append "~" (string closer) " is missing from"))))))

      (define (clause! pieces)
        (cond ((= position end) (make-clause (reverse pieces) #f))
              ((skip! #\~)
               (let* ((directive (directive!)) (letter (directive-letter directive)))
                 (case letter
                   ((#\; #\) #\] #\} #\>) (make-clause (reverse pieces) directive))
                   ((#\( #\[ #\{ #\<)
                    (set-directive-clauses! directive (clauses! (cdr (assv letter closers))))
                    (clause! (cons directive pieces)))
                   ((#\newline)
                    (unless (directive-colon? directive) (span! char-whitespace?))
                    (clause! (if (directive-at? directive) (cons "\n" pieces) pieces)))
                   (else (clause! (cons directive pieces))))))
              (else (clause! (cons (span! (lambda (c) (not (char=? c #\~)))) pieces)))))

      (clause-pieces (car (clauses! #f))))

    (define (in-integer? c)
      (or (char<=? #\0 c #\9) (char=? c #\-) (char=? c #\+)))))
