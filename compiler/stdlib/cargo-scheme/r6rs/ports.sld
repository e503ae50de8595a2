;;; R6RS's ports that gather their output, and its ways to lend a new file to a procedure.

(define-library (cargo-scheme r6rs ports)
  (export open-string-output-port call-with-string-output-port
          open-bytevector-output-port call-with-bytevector-output-port
          r6rs:call-with-output-file r6rs:with-output-to-file)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme ports)
          (only (cargo-scheme r6rs transcoders) check-maybe-transcoder))
  (begin
    (define (open-string-output-port)
      (let ((port (open-output-string)))
        (values port (lambda () (%take-output-string port)))))

    (define (call-with-string-output-port receiver)
      (check-procedure 'call-with-string-output-port receiver)
      (let ((port (open-output-string)))
        (receiver port)
        (%take-output-string port)))

    (define (new-bytevector-port who transcoder)
      (check-maybe-transcoder who transcoder)
      (let ((port (open-output-bytevector)))
        (if transcoder (transcoded-port port transcoder) port)))

    (define (with-extractor port)
      (values port (lambda () (%take-output-bytevector port))))

    (define open-bytevector-output-port
      (case-lambda
        (() (with-extractor (open-output-bytevector)))
        ((transcoder)
         (with-extractor (new-bytevector-port 'open-bytevector-output-port transcoder)))))

    (define (gather-bytes receiver port)
      (check-procedure 'call-with-bytevector-output-port receiver)
      (receiver port)
      (close-port port)
      (get-output-bytevector port))

    (define call-with-bytevector-output-port
      (case-lambda
        ((receiver) (gather-bytes receiver (open-output-bytevector)))
        ((receiver transcoder)
         (gather-bytes receiver
                       (new-bytevector-port 'call-with-bytevector-output-port transcoder)))))

    (define (r6rs:call-with-output-file name receiver)
      (call-with-file 'call-with-output-file r6rs:open-output-file name receiver))

    (define (r6rs:with-output-to-file name thunk)
      (with-file 'with-output-to-file r6rs:open-output-file current-output-port name thunk))))
