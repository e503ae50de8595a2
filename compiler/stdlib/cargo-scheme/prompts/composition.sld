;;; Composable continuations. One shares its frames with all its calls, but each call gets a copy of
;;; the extents and handlers that were inside the prompt, on top of the caller's own.

(define-library (cargo-scheme prompts composition)
  (export composable)
  (import (cargo-scheme primitives)
          (only (cargo-scheme control)
                extent-after extent-before extent-detail extent-handlers make-extent set-relocator!
                wind-to)
          (only (cargo-scheme lists) for-each map)
          (cargo-scheme prompts segments))
  (begin
    ;;; Moving extents and handlers

    ;; Each of `winders` up to `base`, outermost first. Each is itself a list of winders.
    (define (winders-inside base winders)
      (let loop ((winders winders) (found '()))
        (if (eq? winders base) found (loop (cdr winders) (cons winders found)))))

    ;; What `handlers` has that `old` does not, on top of `new`.
    (define (move-handlers handlers old new)
      (cond ((eq? old new) handlers)
            ((eq? handlers old) new)
            (else
             (let loop ((handlers handlers) (old old) (excess (- (length handlers) (length old))))
               (cond ((eq? handlers old) new)
                     ((< excess 0) (loop handlers (cdr old) (+ excess 1)))
                     (else (cons (car handlers) (loop (cdr handlers) old (- excess 1)))))))))

    (define (copy-detail extent)
      (let ((detail (extent-detail extent)))
        (if (pair? detail) (cons (car detail) (cdr detail)) detail)))

    ;; Copies of `extents`, which have been left and are outermost first, inside `outer`. The handlers
    ;; around them were `old`, and are to be `new`.
    (define (copy-extents extents outer old new)
      (if (null? extents)
          outer
          (let ((extent (car extents)))
            (copy-extents (cdr extents)
                          (make-extent (extent-before extent) (extent-after extent)
                                       (move-handlers (extent-handlers extent) old new)
                                       (copy-detail extent) outer)
                          old new))))

    ;; Copies of the innermost `extents`, as they will be when they have been left: then a binding
    ;; holds the value that its parameter has inside.
    (define (as-if-left extents)
      (define (swap! extent) (%swap-binding! (extent-detail extent)))
      (define (copy extent)
        (car (make-extent (extent-before extent) (extent-after extent) (extent-handlers extent)
                          (copy-detail extent) '())))
      (for-each swap! (reverse extents))
      (let ((copies (map copy extents)))
        (for-each swap! extents)
        copies))

    ;;; Capturing and calling

    ;; Whether nothing is left to do between the innermost of `winders` and the boundary outside it.
    (define (empty-boundary? winders)
      (let ((boundary (boundary-of winders)))
        (and boundary
             (not (boundary-tag boundary))
             (eq? (boundary-frames boundary) empty-segment))))

    ;; The continuation from `frames` to the winders `prompt`. A generator calls its last such under
    ;; a new prompt, and the boundary of that call must not become part of the next.
    (define (composable frames prompt)
      (let* ((all (winders-inside prompt (%winders)))
             (skips? (and (pair? all) (empty-boundary? (car all))))
             (base (if skips? (car all) prompt))
             (inside (if skips? (cdr all) all))
             (extents (if (null? inside) '() (as-if-left (map car inside))))
             (segment (boundary-segment (boundary-of base)))
             (outer-handlers (extent-handlers (car base)))
             (handlers (%handlers)))
        (define (composable-continuation . results)
          (set-relocator! relocate)
          (call-with-frames
           (lambda (caller)
             (let ((new (%handlers)))
               (enter-boundary! (make-boundary (frames-to-return-to caller) segment #f #f))
               (wind-to (copy-extents extents (%winders) outer-handlers new))
               (%set-handlers! (move-handlers handlers outer-handlers new))
               (%call-in frames (lambda () (apply values results)))))))
        composable-continuation))

    ;; A call in tail position of another takes over its boundary, so a loop of them has only one.
    (define (frames-to-return-to caller)
      (let ((boundary (boundary-of (%winders))))
        (cond ((and boundary (eq? caller empty-segment) (not (boundary-tag boundary)))
               (%set-winders! (cdr (%winders)))
               (boundary-frames boundary))
              (else caller))))

    ;;; Escapes within a segment that has moved
    ;;;
    ;;;   (reset (guard (e (#t 'caught)) (shift k k) (raise 'trouble)))
    ;;;
    ;;; The guard's continuation was captured under the `reset`, but the raise comes when `k` is
    ;;; called from elsewhere. It must go to the guard there.

    (define (same-extent? a b)
      (let ((x (extent-detail a)) (y (extent-detail b)))
        (and (eq? (extent-before a) (extent-before b))
             (eq? (extent-after a) (extent-after b))
             (if (pair? x) (and (pair? y) (eq? (car x) (car y))) (eq? x y)))))

    ;; If the caller is in a copy of the segment of `continuation`, a procedure that goes to the
    ;; same place in that.
    (define (relocate continuation winders)
      (let* ((then (find-boundary values winders))
             (segment (and then (boundary-segment (boundary-of then))))
             (now (and then (find-boundary (lambda (it) (eq? (boundary-segment it) segment))
                                           (%winders)))))
        (and now
             (not (eq? now then))
             (lambda (result)
               (let ((old (extent-handlers (car then))) (new (extent-handlers (car now))))
                 (wind-to (counterpart (map car (winders-inside then winders)) now old new))
                 (%set-handlers! (move-handlers (%continuation-handlers continuation) old new))
                 (%call-in (%continuation-frames continuation) (lambda () result)))))))

    ;; The winders that stand for `extents` inside `base`. Those that are in force already are kept.
    (define (counterpart extents base old new)
      (let loop ((extents extents) (current (winders-inside base (%winders))) (outer base))
        (if (and (pair? extents) (pair? current) (same-extent? (car extents) (caar current)))
            (loop (cdr extents) (cdr current) (car current))
            (copy-extents extents outer old new))))))
