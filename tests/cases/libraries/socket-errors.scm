;; A socket's failure says what and where, and names its errno.
(import (scheme base) (only (rnrs) condition-who i/o-error?) (srfi 106)
        (only (srfi 170) posix-error? posix-error-name) (check))

(define-syntax errno
  (syntax-rules ()
    ((_ expression)
     (guard (e ((and (posix-error? e) (i/o-error? e))
                (values (condition-who e) (posix-error-name e))))
       expression))))

;; The datagram socket keeps other runs of this test off the port, even once the server is closed.
(define-values (claim server service address)
  (let try ((port 21370))
    (guard (e ((< port 21389) (try (+ port 1))))
      (let* ((address (string-append "127.0.0.1:" (number->string port)))
             (claim (make-server-socket address *af-inet* *sock-dgram*)))
        (values claim (make-server-socket address) (number->string port) address)))))

(expect (errno (make-server-socket address)) make-server-socket EADDRINUSE)
(expect (errno (make-server-socket address *af-inet* *sock-dgram*)) make-server-socket EADDRINUSE)
(expect (errno (make-server-socket "127.0.0.1:65536")) make-server-socket EINVAL)
(expect (errno (make-server-socket "127.0.0.1:")) make-server-socket EINVAL)
(expect (errno (make-server-socket "127.0.0.1:no-such-service")) make-server-socket EAI_SERVICE)
(expect (errno (make-client-socket "localhost" service *af-inet* *sock-stream* *ai-numerichost*))
        make-client-socket EAI_NONAME)

(define client (make-client-socket "127.0.0.1" service))
(define peer (socket-accept server))
(expect (errno (socket-accept client)) socket-accept EINVAL)
(expect (errno (socket-recv server 1)) socket-recv ENOTCONN)

;; Writing to a stream that is shut raises, and no signal ends the program.
(socket-shutdown client (shutdown-method write))
(expect (errno (socket-send client (bytevector 1))) socket-send EPIPE)
(expect-error (write-u8 1 (socket-output-port client)))

(define in (socket-input-port client))
(socket-close client)
(socket-close client)
(expect (errno (socket-recv client 1)) socket-recv EBADF)
(expect-error (read-u8 in))

(expect-error (socket-send peer "text"))
(expect-error (socket-recv peer -1))
(expect-error (socket-recv peer 1 64))
(expect-error (socket-recv peer (expt 2 60) *msg-waitall*))
(expect-error (socket-shutdown peer 0))
(expect-error (socket-close 'socket))
(expect-error (make-client-socket "127.0.0.1" (string->number service)))
(expect-error (make-client-socket "127.0.0.1" service *af-inet* *sock-stream* 0 *ipproto-udp*))
(expect-error (address-family appletalk))

(socket-close server)
(expect (guard (e (#t (values (error-object-message e)
                              (equal? (error-object-irritants e) (list address)))))
          (make-client-socket "127.0.0.1" service))
        "cannot connect (connection refused)" #t)
(socket-close claim)

(report)
