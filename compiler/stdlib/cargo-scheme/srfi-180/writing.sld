;;; Writes JSON to a port or an accumulator: a whole value, or an event at a time.

(define-library (cargo-scheme srfi-180 writing)
  (export json-write json-accumulator)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (scheme base) current-output-port string-for-each)
          (cargo-scheme extensions json)
          (cargo-scheme srfi-180 errors))
  (begin
    (define (check-sink who sink)
      (unless (or (procedure? sink) (and (output-port? sink) (textual-port? sink)))
        (wrong-type who "a textual output port or an accumulator" sink)))

    ;; An accumulator gets characters, since SRFI 158's `string-accumulator` takes nothing else.
    (define (emit text sink)
      (if (procedure? sink) (string-for-each sink text) (write-string text sink)))

    ;; The result of one of the printer's primitives, unless it is a refusal.
    (define (accepted who result)
      (if (pair? result) (json-error who (car result) (cdr result)) result))

    (define/optional (json-write value (sink (current-output-port)))
      (check-sink 'json-write sink)
      (if (procedure? sink)
          (emit (accepted 'json-write (%json->string value)) sink)
          ;; To write nothing first readies the port, and then has it pass on its buffer if it is
          ;; time.
          (begin (write-string "" sink)
                 (accepted 'json-write (%json->buffer value sink))
                 (write-string "" sink))))

    ;; An event that is refused writes nothing, and changes nothing.
    (define (json-accumulator sink)
      ;; The events that will close the open containers.
      (define closers '())
      ;; One of `start`, `first`, `later`, `after-key` and `end`.
      (define state 'start)

      (define (refuse reason event)
        (json-error 'json-accumulator reason event))

      (define (key-is-next?)
        (and (memq state '(first later)) (eq? (car closers) 'object-end)))

      (define (after-value)
        (if (null? closers) 'end 'later))

      (define (put text next-state)
        (case state
          ((later) (emit "," sink))
          ((after-key) (emit ":" sink)))
        (emit text sink)
        (set! state next-state))

      (define (open bracket closer)
        (put bracket 'first)
        (set! closers (cons closer closers)))

      (define (close event)
        (cond ((or (null? closers) (not (eq? event (car closers))))
               (refuse "this does not close what is open" event))
              ((eq? state 'after-key) (refuse "a key lacks its value" event)))
        (emit (if (eq? event 'array-end) "]" "}") sink)
        (set! closers (cdr closers))
        (set! state (after-value)))

      (define (text-of atom)
        (if (or (pair? atom) (null? atom) (vector? atom))
            (refuse "an array or an object must be given as events" atom)
            (accepted 'json-accumulator (%json->string atom))))

      (check-sink 'json-accumulator sink)
      (lambda (event)
        (cond ((eof-object? event)
               (when (pair? closers) (refuse "the text is not complete" event))
               (when (procedure? sink) (sink event)))
              ((memq event '(array-end object-end)) (close event))
              ((eq? state 'end) (refuse "the text is complete already" event))
              ((key-is-next?)
               (unless (string? event) (refuse "a key must be a string" event))
               (put (text-of event) 'after-key))
              ((eq? event 'array-start) (open "[" 'array-end))
              ((eq? event 'object-start) (open "{" 'object-end))
              (else (put (text-of event) (after-value))))))))
