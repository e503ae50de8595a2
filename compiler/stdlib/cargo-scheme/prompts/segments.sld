;;; A continuation in pieces.
;;;
;;; A prompt cuts the chain of frames. Those outside it are kept in a *boundary*, which is an extent
;;; among the winders, and those inside are a *segment* whose last frame returns to the innermost
;;; boundary, whichever that is. So a segment can be put on any continuation without being copied.

(define-library (cargo-scheme prompts segments)
  (export make-boundary boundary-frames boundary-segment boundary-tag boundary-handler boundary-of
          find-boundary new-segment empty-segment call-with-frames enter-boundary! leave-boundary)
  (import (cargo-scheme primitives)
          (only (cargo-scheme control) extent-detail extent-handlers make-extent))
  (begin
    ;; The runtime knows that `frames` is the first field. `segment` stands for the segment inside,
    ;; wherever that is put. A boundary with no `tag` is no prompt: it is where a composable
    ;; continuation was called.
    (define-record-type boundary
      (make-boundary frames segment tag handler)
      boundary?
      (frames boundary-frames)
      (segment boundary-segment)
      (tag boundary-tag)
      (handler boundary-handler))

    (define (new-segment) (list 'segment))

    ;; That of the innermost of `winders`, if it is one.
    (define (boundary-of winders)
      (and (pair? winders)
           (let ((detail (extent-detail (car winders))))
             (and (boundary? detail) detail))))

    ;; The winders from the nearest boundary that passes `test`, or #f.
    (define (find-boundary test winders)
      (and (pair? winders)
           (let ((boundary (boundary-of winders)))
             (if (and boundary (test boundary)) winders (find-boundary test (cdr winders))))))

    ;; The frames are those of the innermost segment.
    (define (call-with-frames receiver)
      (%capture (lambda (continuation) (receiver (%continuation-frames continuation))) #f))

    (define (enter-boundary! boundary)
      (%set-winders! (make-extent values values (%handlers) boundary (%winders))))

    ;; Calls `thunk` in the continuation outside the boundary that is the innermost extent.
    (define (leave-boundary thunk)
      (let ((winders (%winders)))
        (%set-winders! (cdr winders))
        (%set-handlers! (extent-handlers (car winders)))
        (%call-in (boundary-frames (boundary-of winders)) thunk)))

    (define empty-segment
      (%frames-ending-in (lambda (result) (leave-boundary (lambda () result)))))))
