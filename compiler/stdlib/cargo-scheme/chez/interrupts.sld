;;; Holding one thread's interrupts back. They are the timer's, and those that follow a collection.

(define-library (cargo-scheme chez interrupts)
  (export disable-interrupts enable-interrupts with-interrupts-disabled critical-section
          when-enabled)
  (import (cargo-scheme primitives)
          (only (cargo-scheme chez parameters) make-thread-local)
          (only (cargo-scheme control) dynamic-wind))
  (begin
    (define depth (make-thread-local 0))
    (define pending (make-thread-local '()))

    (define (disable-interrupts)
      (depth (fx+ (depth) 1))
      (depth))

    (define (enable-interrupts)
      (depth (fxmax 0 (fx- (depth) 1)))
      (let deliver ()
        (when (and (fx=? (depth) 0) (pair? (pending)))
          (let ((handler (car (pending))))
            (pending (cdr (pending)))
            (handler)
            (deliver))))
      (depth))

    (define (when-enabled handler)
      (cond ((fx=? (depth) 0) (handler))
            ((not (memq handler (pending))) (pending (cons handler (pending))))))

    (define-syntax with-interrupts-disabled
      (syntax-rules ()
        ((_ first rest ...)
         (dynamic-wind disable-interrupts (lambda () first rest ...) enable-interrupts))))

    (define-syntax critical-section
      (syntax-rules ()
        ((_ first rest ...) (with-interrupts-disabled first rest ...))))))
