;;; What a stream is, and how it is forced.

(define-library (cargo-scheme srfi-41 streams)
  (export stream? stream-null stream-null? stream-pair? stream-car stream-cdr
          stream-cons stream-lambda
          lazily ready-cons suspend check-stream force-stream head)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs records syntactic) fields mutable opaque sealed))
  (begin
    ;; The state of a stream that has been forced is its *cell*: (), or a pair of an element and a
    ;; stream. Before that it is a thunk that returns a stream, or the stream that took that thunk.
    (define-record-type (stream stream-in stream?)
      (sealed #t)
      (opaque #t)
      (fields (mutable state state set-state!)))

    ;; An element that is evaluated on demand. Several cells may share it.
    (define-record-type suspension
      (make-suspension thunk value)
      suspension?
      (thunk thunk set-thunk!)
      (value value set-value!))

    (define-syntax lazily
      (syntax-rules ()
        ((_ body ...) (stream-in (lambda () body ...)))))

    (define-syntax suspend
      (syntax-rules ()
        ((_ expression) (make-suspension (lambda () expression) #f))))

    ;; A stream whose first element, which may be a suspension, and whose rest are at hand.
    (define (ready-cons element rest)
      (stream-in (cons element rest)))

    (define stream-null (stream-in '()))

    (define-syntax stream-cons
      (syntax-rules ()
        ((_ element rest) (ready-cons (suspend element) (lazily rest)))))

    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals first rest ...) (lambda formals (lazily first rest ...)))))

    ;;; Forcing

    (define (check-stream who x)
      (unless (stream? x) (wrong-type who "a stream" x)))

    (define (cell? state)
      (or (pair? state) (null? state)))

    (define (force-stream who stream)
      (if (and (stream? stream) (pair? (state stream)))
          (state stream)
          (compute who stream)))

    ;; The stream that holds the cell or the thunk of this one.
    (define (holder stream)
      (if (stream? (state stream)) (holder (state stream)) stream))

    ;; A stream takes over the state of the one that its thunk returns, and that one points back to
    ;; it. So a chain of any length is forced in constant space, and each thunk runs once.
    (define (compute who stream)
      (check-stream who stream)
      (let loop ()
        (let ((pending (state (holder stream))))
          (if (cell? pending)
              pending
              (let ((result (pending)))
                (check-stream who result)
                (let ((own (holder stream)) (other (holder result)))
                  ;; The thunk may have forced this very stream, and the first value stands.
                  (cond ((cell? (state own)))
                        ((eq? own other) (assertion-violation who "a stream is defined as itself"))
                        (else (set-state! own (state other))
                              (unless (cell? (state other)) (set-state! other own)))))
                (loop))))))

    ;; The value of the element in a cell.
    (define (head cell)
      (let ((element (car cell)))
        (if (suspension? element) (resume element) element)))

    (define (resume suspension)
      (when (thunk suspension)
        (let ((result ((thunk suspension))))
          (when (thunk suspension)
            (set-thunk! suspension #f)
            (set-value! suspension result))))
      (value suspension))

    ;;; Looking at streams

    (define (stream-null? x) (and (stream? x) (null? (force-stream 'stream-null? x))))
    (define (stream-pair? x) (and (stream? x) (pair? (force-stream 'stream-pair? x))))

    (define (first-cell who stream)
      (let ((cell (force-stream who stream)))
        (if (pair? cell) cell (assertion-violation who "the stream is empty"))))

    (define (stream-car stream) (head (first-cell 'stream-car stream)))
    (define (stream-cdr stream) (cdr (first-cell 'stream-cdr stream)))))
