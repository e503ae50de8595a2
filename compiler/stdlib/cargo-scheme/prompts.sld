;;; Prompts and composable continuations, with the arguments and meanings of Racket's.

(define-library (cargo-scheme prompts)
  (export make-continuation-prompt-tag default-continuation-prompt-tag continuation-prompt-tag?
          call-with-continuation-prompt abort-current-continuation
          call-with-composable-continuation continuation-prompt-available?
          reset shift reset-at shift-at)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme control) extent-detail wind-to)
          (cargo-scheme prompts composition)
          (cargo-scheme prompts segments))
  (begin
    (define-record-type continuation-prompt-tag
      (new-tag name)
      continuation-prompt-tag?
      (name tag-name))

    (define make-continuation-prompt-tag
      (case-lambda
        (() (new-tag #f))
        ((name) (check-symbol 'make-continuation-prompt-tag name) (new-tag name))))

    (define default-tag (new-tag 'default))
    (define (default-continuation-prompt-tag) default-tag)

    (define (check-tag who x)
      (unless (continuation-prompt-tag? x) (wrong-type who "a prompt tag" x)))

    ;; The winders from the nearest prompt that has `tag`, or #f.
    (define (find-prompt who tag)
      (check-tag who tag)
      (find-boundary (lambda (boundary) (eq? (boundary-tag boundary) tag)) (%winders)))

    (define (nearest-prompt who tag)
      (or (find-prompt who tag)
          (assertion-violation who "the continuation has no prompt with the tag" tag)))

    (define (continuation-prompt-available? tag)
      (and (find-prompt 'continuation-prompt-available? tag) #t))

    (define (call-with-prompt thunk tag handler)
      (call-with-frames
       (lambda (frames)
         (enter-boundary! (make-boundary frames (new-segment) tag handler))
         (%call-in empty-segment thunk))))

    (define call-with-continuation-prompt
      (case-lambda
        ((procedure) (call-with-continuation-prompt procedure default-tag #f))
        ((procedure tag) (call-with-continuation-prompt procedure tag #f))
        ((procedure tag handler . arguments)
         (check-procedure 'call-with-continuation-prompt procedure)
         (check-tag 'call-with-continuation-prompt tag)
         (when handler (check-procedure 'call-with-continuation-prompt handler))
         (call-with-prompt (if (null? arguments) procedure (lambda () (apply procedure arguments)))
                           tag handler))))

    ;; The default handler takes a thunk, and calls it under the prompt again.
    (define (abort-current-continuation tag . arguments)
      (let* ((prompt (nearest-prompt 'abort-current-continuation tag))
             (handler (or (boundary-handler (extent-detail (car prompt)))
                          (lambda (thunk) (call-with-continuation-prompt thunk tag #f)))))
        (wind-to prompt)
        (leave-boundary (lambda () (apply handler arguments)))))

    (define call-with-composable-continuation
      (case-lambda
        ((receiver) (call-with-composable-continuation receiver default-tag))
        ((receiver tag)
         (check-procedure 'call-with-composable-continuation receiver)
         (let ((prompt (nearest-prompt 'call-with-composable-continuation tag)))
           (call-with-frames (lambda (frames) (receiver (composable frames prompt))))))))

    ;;; Danvy and Filinski's operators

    (define (call-with-shift tag receiver)
      (nearest-prompt 'shift tag)
      (call-with-composable-continuation
       (lambda (continuation)
         (define (under-reset . results)
           (call-with-prompt (lambda () (apply continuation results)) tag #f))
         (abort-current-continuation tag (lambda () (receiver under-reset))))
       tag))

    (define-syntax reset-at
      (syntax-rules ()
        ((_ tag first rest ...) (call-with-continuation-prompt (lambda () first rest ...) tag))))

    (define-syntax shift-at
      (syntax-rules ()
        ((_ tag variable first rest ...) (call-with-shift tag (lambda (variable) first rest ...)))))

    (define-syntax reset
      (syntax-rules ()
        ((_ first rest ...) (reset-at default-tag first rest ...))))

    (define-syntax shift
      (syntax-rules ()
        ((_ variable first rest ...) (shift-at default-tag variable first rest ...))))))
