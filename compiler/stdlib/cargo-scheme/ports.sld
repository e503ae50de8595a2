;;; The current ports, and the procedures that lend a port to a procedure.

(define-library (cargo-scheme ports)
  (export current-input-port current-output-port current-error-port call-with-port
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          call-with-file with-file)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme control))
  (begin
    (define current-input-port (%current-input-port))
    (define current-output-port (%current-output-port))
    (define current-error-port (%current-error-port))

    ;; An escape leaves the port open, since a continuation may come back to it.
    (define (call-with-port port receiver)
      (unless (port? port) (wrong-type 'call-with-port "a port" port))
      (check-procedure 'call-with-port receiver)
      (let ((result (receiver port)))
        (close-port port)
        result))

    (define (call-with-file who open name receiver)
      (check-procedure who receiver)
      (call-with-port (open name) receiver))

    (define (with-file who open current name thunk)
      (check-procedure who thunk)
      (call-with-port (open name) (lambda (port) (parameterize ((current port)) (thunk)))))

    (define (call-with-input-file name receiver)
      (call-with-file 'call-with-input-file open-input-file name receiver))

    (define (call-with-output-file name receiver)
      (call-with-file 'call-with-output-file open-output-file name receiver))

    (define (with-input-from-file name thunk)
      (with-file 'with-input-from-file open-input-file current-input-port name thunk))

    (define (with-output-to-file name thunk)
      (with-file 'with-output-to-file open-output-file current-output-port name thunk))))
