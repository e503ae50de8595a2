;;; Chez Scheme's conveniences for ports.

(define-library (cargo-scheme chez ports)
  (export with-output-to-string with-input-from-string fresh-line display-string port-closed?
          (rename %port-at-line-start? port-bol?) console-input-port console-output-port
          console-error-port)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme chez parameters) checked-parameter)
          (only (cargo-scheme control) parameterize)
          (only (cargo-scheme ports) current-error-port current-input-port current-output-port))
  (begin

    (define (with-output-to-string thunk)
      (check-procedure 'with-output-to-string thunk)
      (let ((port (open-output-string)))
        (parameterize ((current-output-port port)) (thunk))
        (get-output-string port)))

    (define (with-input-from-string text thunk)
      (check-procedure 'with-input-from-string thunk)
      (parameterize ((current-input-port (open-input-string text))) (thunk)))

    (define fresh-line
      (case-lambda
        (() (fresh-line (current-output-port)))
        ((port) (unless (%port-at-line-start? port) (newline port)))))

    (define display-string
      (case-lambda
        ((text) (write-string text))
        ((text port) (write-string text port))))

    (define (port-closed? port)
      (not (or (input-port-open? port) (output-port-open? port))))

    ;; This library runs before any program can have changed the current ports.
    (define console-input-port
      (checked-parameter 'console-input-port (current-input-port) input-port? "an input port"))

    (define console-output-port
      (checked-parameter 'console-output-port (current-output-port) output-port? "an output port"))

    (define console-error-port
      (checked-parameter 'console-error-port (current-error-port) output-port? "an output port"))))
