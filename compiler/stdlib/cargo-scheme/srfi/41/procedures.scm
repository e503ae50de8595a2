;;; The derived procedures on streams.
;;;
;;; Those that return a stream check their arguments at once, and force nothing until it is forced.
;;; An element that is only passed on is taken with `car`, and so stays unevaluated. A loop that
;;; skips elements goes round by returning a stream, so that what it has passed can be collected.

;; Evaluates `if-pair` with `cell` bound to the first cell of the stream, or else `if-null`.
(define-syntax with-cell
  (syntax-rules ()
    ((_ who (cell stream) if-pair if-null)
     (let ((cell (force-stream who stream)))
       (if (pair? cell) if-pair if-null)))))

(define (check-streams who streams)
  (for-each (lambda (x) (check-stream who x)) streams))

;; The first cell of each stream, or #f if one is empty.
(define (first-cells who streams)
  (if (null? streams)
      '()
      (with-cell who (cell (car streams))
        (let ((cells (first-cells who (cdr streams))))
          (and cells (cons cell cells)))
        #f)))

;;; Sources

(define (list->stream items)
  (check-list 'list->stream items)
  (do ((items (reverse items) (cdr items))
       (rest stream-null (ready-cons (car items) rest)))
      ((null? items) rest)))

(define/optional (port->stream (port (current-input-port)))
  (unless (and (input-port? port) (textual-port? port))
    (wrong-type 'port->stream "a textual input port" port))
  (stream-let next ()
    (let ((c (read-char port)))
      (if (eof-object? c) stream-null (ready-cons c (next))))))

(define (stream-constant . items)
  (if (null? items)
      stream-null
      (stream-let next ((rest items))
        (ready-cons (car rest) (next (if (null? (cdr rest)) items (cdr rest)))))))

(define (stream-iterate f base)
  (check-procedure 'stream-iterate f)
  (let next ((x base))
    (ready-cons x (lazily (next (f x))))))

(define/optional (stream-from first (step 1))
  (check-number 'stream-from first)
  (check-number 'stream-from step)
  (stream-iterate (lambda (x) (+ x step)) first))

(define (real-bound x)
  (if (real? x) x (wrong-type 'stream-range "a real number" x)))

(define/optional (stream-range first past (step (if (< (real-bound first) (real-bound past)) 1 -1)))
  (for-each real-bound (list first past step))
  (stream-let next ((x first))
    (if (if (negative? step) (> x past) (< x past))
        (ready-cons x (next (+ x step)))
        stream-null)))

(define (stream-unfold element continue? successor base)
  (check-procedure 'stream-unfold element)
  (check-procedure 'stream-unfold continue?)
  (check-procedure 'stream-unfold successor)
  (stream-let next ((seed base))
    (if (continue? seed)
        (stream-cons (element seed) (next (successor seed)))
        stream-null)))

;; All the streams read one stream of rounds: a round is the results of one call, without the seed.
(define (stream-unfolds generate seed)
  (define (rounds-from seed)
    (call-with-values (lambda () (generate seed))
      (lambda (seed . round) (ready-cons round (lazily (rounds-from seed))))))
  (define-stream (column index rounds)
    (let* ((cell (force-stream 'stream-unfolds rounds))
           (round (car cell)))
      (unless (< index (length round))
        (assertion-violation 'stream-unfolds "a call gave fewer results than the first" round))
      (let ((result (list-ref round index)))
        (cond ((not result) (column index (cdr cell)))
              ((null? result) stream-null)
              ((and (pair? result) (null? (cdr result)))
               (ready-cons (car result) (column index (cdr cell))))
              (else (wrong-type 'stream-unfolds "(element), #f or ()" result))))))
  (check-procedure 'stream-unfolds generate)
  (let ((rounds (rounds-from seed)))
    (do ((index (- (length (stream-car rounds)) 1) (- index 1))
         (columns '() (cons (column index rounds) columns)))
        ((< index 0) (apply values columns)))))

;;; From streams to streams

(define-stream (followed-by who front back)
  (with-cell who (cell front)
    (ready-cons (car cell) (followed-by who (cdr cell) back))
    back))

(define (stream-append . streams)
  (check-streams 'stream-append streams)
  (let join ((streams streams))
    (cond ((null? streams) stream-null)
          ((null? (cdr streams)) (car streams))
          (else (followed-by 'stream-append (car streams) (join (cdr streams)))))))

(define (stream-concat streams)
  (check-stream 'stream-concat streams)
  (stream-let next ((streams streams))
    (with-cell 'stream-concat (cell streams)
      (followed-by 'stream-concat (head cell) (next (cdr cell)))
      stream-null)))

(define (stream-take count stream)
  (check-natural 'stream-take count)
  (check-stream 'stream-take stream)
  (let next ((count count) (stream stream))
    (if (eqv? count 0)
        stream-null
        (lazily (with-cell 'stream-take (cell stream)
                  (ready-cons (car cell) (next (- count 1) (cdr cell)))
                  stream-null)))))

(define (stream-drop count stream)
  (check-natural 'stream-drop count)
  (check-stream 'stream-drop stream)
  (stream-let next ((count count) (stream stream))
    (if (eqv? count 0)
        stream
        (with-cell 'stream-drop (cell stream)
          (next (- count 1) (cdr cell))
          stream-null))))

(define (stream-take-while test stream)
  (check-procedure 'stream-take-while test)
  (check-stream 'stream-take-while stream)
  (stream-let next ((stream stream))
    (with-cell 'stream-take-while (cell stream)
      (let ((x (head cell)))
        (if (test x) (ready-cons x (next (cdr cell))) stream-null))
      stream-null)))

(define (stream-drop-while test stream)
  (check-procedure 'stream-drop-while test)
  (check-stream 'stream-drop-while stream)
  (stream-let next ((stream stream))
    (with-cell 'stream-drop-while (cell stream)
      (if (test (head cell)) (next (cdr cell)) stream)
      stream-null)))

(define (stream-filter test stream)
  (check-procedure 'stream-filter test)
  (check-stream 'stream-filter stream)
  (stream-let next ((stream stream))
    (with-cell 'stream-filter (cell stream)
      (let ((x (head cell)))
        (if (test x) (ready-cons x (next (cdr cell))) (next (cdr cell))))
      stream-null)))

(define (map-streams who f streams)
  (check-streams who streams)
  (stream-let next ((streams streams))
    (let ((cells (first-cells who streams)))
      (if cells
          (ready-cons (suspend (apply f (map head cells))) (next (map cdr cells)))
          stream-null))))

(define stream-map
  (case-lambda
    ((f stream)
     (check-procedure 'stream-map f)
     (check-stream 'stream-map stream)
     (stream-let next ((stream stream))
       (with-cell 'stream-map (cell stream)
         (ready-cons (suspend (f (head cell))) (next (cdr cell)))
         stream-null)))
    ((f stream . more)
     (check-procedure 'stream-map f)
     (map-streams 'stream-map f (cons stream more)))))

(define (stream-zip stream . more)
  (map-streams 'stream-zip list (cons stream more)))

(define (stream-scan combine base stream)
  (check-procedure 'stream-scan combine)
  (check-stream 'stream-scan stream)
  (let next ((result base) (stream stream))
    (ready-cons result
                (lazily (with-cell 'stream-scan (cell stream)
                          (next (combine result (head cell)) (cdr cell))
                          stream-null)))))

(define (stream-reverse stream)
  (check-stream 'stream-reverse stream)
  (stream-let next ((stream stream) (reversed stream-null))
    (with-cell 'stream-reverse (cell stream)
      (next (cdr cell) (ready-cons (car cell) reversed))
      reversed)))

;;; Consumers

(define (stream-fold combine base stream)
  (check-procedure 'stream-fold combine)
  (let loop ((result base) (stream stream))
    (with-cell 'stream-fold (cell stream)
      (loop (combine result (head cell)) (cdr cell))
      result)))

(define stream-for-each
  (case-lambda
    ((f stream)
     (check-procedure 'stream-for-each f)
     (let loop ((stream stream))
       (let ((cell (force-stream 'stream-for-each stream)))
         (when (pair? cell)
           (f (head cell))
           (loop (cdr cell))))))
    ((f stream . more)
     (check-procedure 'stream-for-each f)
     (check-streams 'stream-for-each (cons stream more))
     (let loop ((streams (cons stream more)))
       (let ((cells (first-cells 'stream-for-each streams)))
         (when cells
           (apply f (map head cells))
           (loop (map cdr cells))))))))

(define (stream-length stream)
  (let loop ((count 0) (stream stream))
    (with-cell 'stream-length (cell stream)
      (loop (+ count 1) (cdr cell))
      count)))

(define (stream-ref stream index)
  (check-natural 'stream-ref index)
  (let loop ((left index) (stream stream))
    (with-cell 'stream-ref (cell stream)
      (if (eqv? left 0) (head cell) (loop (- left 1) (cdr cell)))
      (assertion-violation 'stream-ref "the stream ends before index" index))))

(define stream->list
  (case-lambda
    ((stream) (elements #f stream))
    ((count stream)
     (check-natural 'stream->list count)
     (check-stream 'stream->list stream)
     (elements count stream))))

;; A list of the elements, and of no more than `limit` if that is a number.
(define (elements limit stream)
  (let loop ((count 0) (stream stream) (items '()))
    (if (eqv? count limit)
        (reverse items)
        (with-cell 'stream->list (cell stream)
          (loop (+ count 1) (cdr cell) (cons (head cell) items))
          (reverse items)))))
