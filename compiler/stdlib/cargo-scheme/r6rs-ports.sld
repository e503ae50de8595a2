;;; The port procedures that only R6RS has, or that it defines otherwise than R7RS.

(define-library (cargo-scheme r6rs-ports)
  (export open-string-output-port call-with-string-output-port call-with-bytevector-output-port
          port-eof? get-bytevector-n get-bytevector-n! put-bytevector
          r6rs:open-output-file r6rs:call-with-output-file r6rs:with-output-to-file)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme conditions)
          (cargo-scheme io-conditions)
          (cargo-scheme ports))
  (begin
    (define (open-string-output-port)
      (let ((port (open-output-string)))
        (values port (lambda () (%take-output-string port)))))

    (define (call-with-string-output-port receiver)
      (check-procedure 'call-with-string-output-port receiver)
      (let ((port (open-output-string)))
        (receiver port)
        (%take-output-string port)))

    (define (call-with-bytevector-output-port receiver)
      (check-procedure 'call-with-bytevector-output-port receiver)
      (let ((port (open-output-bytevector)))
        (receiver port)
        (get-output-bytevector port)))

    (define (port-eof? port)
      (unless (input-port? port) (wrong-type 'port-eof? "an input port" port))
      (eof-object? (if (textual-port? port) (lookahead-char port) (lookahead-u8 port))))

    (define (get-bytevector-n port count)
      (read-bytevector count port))

    (define (get-bytevector-n! port target start count)
      (read-bytevector! target port start (+ start count)))

    (define put-bytevector
      (case-lambda
        ((port bytes) (write-bytevector bytes port))
        ((port bytes start) (write-bytevector bytes port start))
        ((port bytes start count) (write-bytevector bytes port start (+ start count)))))

    ;; R6RS does not overwrite a file unless it is asked to.
    (define (r6rs:open-output-file name)
      (when (and (string? name) (file-exists? name))
        (raise (condition (make-i/o-file-already-exists-error name)
                          (make-who-condition 'open-output-file)
                          (make-message-condition "the file exists already")
                          (make-irritants-condition (list name)))))
      (open-output-file name))

    (define (r6rs:call-with-output-file name receiver)
      (call-with-file 'call-with-output-file r6rs:open-output-file name receiver))

    (define (r6rs:with-output-to-file name thunk)
      (with-file 'with-output-to-file r6rs:open-output-file current-output-port name thunk))))
