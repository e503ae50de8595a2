;;; Feeds the parser of JSON from a port or a generator of characters.

(define-library (cargo-scheme srfi-180 reading)
  (export json-nesting-depth-limit json-number-of-character-limit
          json-read json-lines-read json-sequence-read json-generator json-fold)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (scheme base) current-input-port make-parameter)
          (cargo-scheme extensions json)
          (cargo-scheme srfi-180 errors))
  (begin
    ;;; Limits

    (define (limit-parameter who default)
      (make-parameter default
                      (lambda (limit)
                        (if (and (real? limit) (>= limit 0))
                            limit
                            (wrong-type who "a real number that is not negative" limit)))))

    (define json-nesting-depth-limit (limit-parameter 'json-nesting-depth-limit 1000000))
    (define json-number-of-character-limit
      (limit-parameter 'json-number-of-character-limit 1000000000))

    ;; A fixnum. No text is long enough to tell this one from infinity.
    (define (limit->count limit)
      (exact (floor (min limit 1e18))))

    ;;; Readers

    (define (new-reader who framing source)
      (unless (or (procedure? source) (and (input-port? source) (textual-port? source)))
        (wrong-type who "a textual input port or a generator" source))
      (%json-reader framing
                    (limit->count (json-nesting-depth-limit))
                    (limit->count (json-number-of-character-limit))))

    ;; What to give a reader that needs more. To peek fills a port's buffer, whatever kind it is.
    (define (next-input who source)
      (if (procedure? source)
          (let ((x (source)))
            (if (or (char? x) (eof-object? x))
                x
                (wrong-type who "a character from the generator" x)))
          (let ((c (peek-char source)))
            (if (eof-object? c) c source))))

    ;; The next result of `read`, which is one of the reader's two primitives.
    (define (pull who read reader source)
      (let loop ((input #f))
        (let ((result (read reader input)))
          (cond ((eq? result reader)
                 (let ((failure (%json-failure reader)))
                   (if failure (json-error who failure) (loop (next-input who source)))))
                ;; Like `read`, it takes the end that it reports, since a terminal may give more.
                ((and (eof-object? result) (port? source)) (read-char source))
                (else result)))))

    ;;; Values

    (define/optional (json-read (source (current-input-port)))
      (pull 'json-read %json-read-value (new-reader 'json-read 'plain source) source))

    (define (value-generator who framing source)
      (let ((reader (new-reader who framing source)) (ended? #f))
        (lambda ()
          (let ((value (if ended? (eof-object) (pull who %json-read-value reader source))))
            (set! ended? (eof-object? value))
            value))))

    (define/optional (json-lines-read (source (current-input-port)))
      (value-generator 'json-lines-read 'lines source))

    (define/optional (json-sequence-read (source (current-input-port)))
      (value-generator 'json-sequence-read 'sequence source))

    ;;; Events

    ;; The generator ends with its one text, or with a failure.
    (define/optional (json-generator (source (current-input-port)))
      (let ((reader (new-reader 'json-generator 'plain source)) (depth 0) (ended? #f))
        (lambda ()
          (if ended?
              (eof-object)
              (begin
                (set! ended? #t)
                (let ((event (pull 'json-generator %json-read-event reader source)))
                  (case event
                    ((array-start object-start) (set! depth (+ depth 1)))
                    ((array-end object-end) (set! depth (- depth 1))))
                  (set! ended? (= depth 0))
                  event))))))

    (define/optional (json-fold proc array-start array-end object-start object-end seed
                                (source (current-input-port)))
      (define reader (new-reader 'json-fold 'plain source))

      ;; `outer` has the seeds of the containers that are open.
      (define (fold seed outer)
        (let ((event (pull 'json-fold %json-read-event reader source)))
          (case event
            ((array-start) (fold (array-start seed) (cons seed outer)))
            ((object-start) (fold (object-start seed) (cons seed outer)))
            ((array-end) (add (array-end seed) (car outer) (cdr outer)))
            ((object-end) (add (object-end seed) (car outer) (cdr outer)))
            (else (if (eof-object? event) seed (add event seed outer))))))

      (define (add value seed outer)
        (if (null? outer) (proc value seed) (fold (proc value seed) outer)))

      (fold seed '()))))
