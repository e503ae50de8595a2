;;; R6RS's file options, and the procedures that open a file with them.

(define-library (cargo-scheme r6rs file-ports)
  (export file-options open-file-input-port open-file-output-port open-file-input/output-port)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme r6rs transcoders) check-maybe-transcoder)
          (only (rnrs enums) make-enumeration enum-set-projection enum-set->list)
          (only (rnrs lists) for-all))
  (begin
    (define all-options (make-enumeration '(no-create no-fail no-truncate)))

    ;; Other implementations have options of their own, so any symbol is allowed.
    (define (options-among symbols)
      (enum-set-projection (make-enumeration symbols) all-options))

    (define-syntax file-options
      (lambda (form)
        (syntax-case form ()
          ((_ name ...)
           (for-all identifier? #'(name ...))
           #'(options-among '(name ...))))))

    (define (open-file who directions name options mode transcoder)
      (unless (string? name) (wrong-type who "a string" name))
      (unless (%record? options (%record-type-of all-options))
        (wrong-type who "file options" options))
      (unless (buffer-mode? mode) (wrong-type who "a buffer mode" mode))
      (check-maybe-transcoder who transcoder)
      (%open-file-port who name (append directions (enum-set->list options)) mode transcoder))

    (define-syntax define-opener
      (syntax-rules ()
        ((_ open directions)
         (define open
           (case-lambda
             ((name) (open name (file-options) 'block #f))
             ((name options) (open name options 'block #f))
             ((name options mode) (open name options mode #f))
             ((name options mode transcoder)
              (open-file 'open 'directions name options mode transcoder)))))))

    (define-opener open-file-input-port (read))
    (define-opener open-file-output-port (write))
    (define-opener open-file-input/output-port (read write))))
