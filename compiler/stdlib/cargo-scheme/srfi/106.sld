;;; SRFI 106: sockets.

(define-library (cargo-scheme srfi 106)
  (export make-client-socket make-server-socket socket?
          socket-accept socket-send socket-recv socket-shutdown socket-close
          socket-input-port socket-output-port call-with-socket
          address-family address-info socket-domain ip-protocol message-type shutdown-method
          socket-merge-flags socket-purge-flags
          *af-unspec* *af-inet* *af-inet6* *sock-stream* *sock-dgram*
          *ai-canonname* *ai-numerichost* *ai-v4mapped* *ai-all* *ai-addrconfig*
          *ipproto-ip* *ipproto-tcp* *ipproto-udp* *msg-peek* *msg-oob* *msg-waitall*
          *shut-rd* *shut-wr* *shut-rdwr*)
  (import (scheme base)
          (only (rnrs arithmetic bitwise) bitwise-and bitwise-ior bitwise-not)
          (cargo-scheme checks)
          (rename (cargo-scheme extensions system)
                  (make-client-socket %make-client-socket) (make-server-socket %make-server-socket)
                  (socket-send %socket-send) (socket-recv %socket-recv)
                  (socket-shutdown %socket-shutdown))
          (cargo-scheme optionals))
  (begin
    ;;; Flags

    ;; The primitives know these numbers, which are the same on every system.
    (define *af-unspec* 0)
    (define *af-inet* 2)
    (define *af-inet6* 10)

    (define *sock-stream* 1)
    (define *sock-dgram* 2)

    (define *ai-canonname* 2)
    (define *ai-numerichost* 4)
    (define *ai-v4mapped* 8)
    (define *ai-all* 16)
    (define *ai-addrconfig* 32)

    (define *ipproto-ip* 0)
    (define *ipproto-tcp* 6)
    (define *ipproto-udp* 17)

    (define *msg-oob* 1)
    (define *msg-peek* 2)
    (define *msg-waitall* 256)

    ;; Unlike POSIX's, the first two merge to the third.
    (define *shut-rd* 1)
    (define *shut-wr* 2)
    (define *shut-rdwr* 3)

    (define (union who flags)
      (for-each (lambda (flag) (check-count who flag)) flags)
      (apply bitwise-ior flags))

    (define (socket-merge-flags . flags)
      (union 'socket-merge-flags flags))

    (define (socket-purge-flags base . flags)
      (check-count 'socket-purge-flags base)
      (bitwise-and base (bitwise-not (union 'socket-purge-flags flags))))

    ;; The names are compared as symbols, so it does not matter what `read` or `stream` is bound to.
    (define (named who table . names)
      (define (flag name)
        (cond ((assq name table) => cdr)
              (else (wrong-type who (one-of (map car table)) name))))
      (union who (map flag names)))

    (define (one-of names)
      (apply string-append "one of " (symbol->string (car names))
             (map (lambda (name) (string-append ", " (symbol->string name))) (cdr names))))

    (define families `((inet . ,*af-inet*) (inet6 . ,*af-inet6*) (unspec . ,*af-unspec*)))
    (define domains `((stream . ,*sock-stream*) (datagram . ,*sock-dgram*)))
    (define protocols `((ip . ,*ipproto-ip*) (tcp . ,*ipproto-tcp*) (udp . ,*ipproto-udp*)))
    (define shutdown-methods `((read . ,*shut-rd*) (write . ,*shut-wr*)))

    (define message-types
      `((none . 0) (peek . ,*msg-peek*) (oob . ,*msg-oob*) (wait-all . ,*msg-waitall*)))

    ;; `canoname` is how the SRFI spells it.
    (define address-flags
      `((canoname . ,*ai-canonname*) (canonname . ,*ai-canonname*) (numerichost . ,*ai-numerichost*)
        (v4mapped . ,*ai-v4mapped*) (all . ,*ai-all*) (addrconfig . ,*ai-addrconfig*)))

    (define-syntax address-family
      (syntax-rules ()
        ((_ name) (named 'address-family families 'name))))

    (define-syntax socket-domain
      (syntax-rules ()
        ((_ name) (named 'socket-domain domains 'name))))

    (define-syntax ip-protocol
      (syntax-rules ()
        ((_ name) (named 'ip-protocol protocols 'name))))

    (define-syntax address-info
      (syntax-rules ()
        ((_ name ...) (named 'address-info address-flags 'name ...))))

    (define-syntax message-type
      (syntax-rules ()
        ((_ name ...) (named 'message-type message-types 'name ...))))

    (define-syntax shutdown-method
      (syntax-rules ()
        ((_ name more ...) (named 'shutdown-method shutdown-methods 'name 'more ...))))

    ;;; Sockets

    (define-record-type <socket>
      (make-socket handle)
      socket?
      (handle socket-handle))

    (define (handle-of who socket)
      (if (socket? socket) (socket-handle socket) (wrong-type who "a socket" socket)))

    (define/optional (make-client-socket node service
                                         (family *af-inet*)
                                         (domain *sock-stream*)
                                         (flags (bitwise-ior *ai-v4mapped* *ai-addrconfig*))
                                         (protocol *ipproto-ip*))
      (make-socket
       (%socket-connect (%make-client-socket node service family domain flags protocol))))

    ;; Only an IPv6 address is written in brackets.
    (define (family-for service)
      (if (and (> (string-size 'make-server-socket service) 0) (char=? (string-ref service 0) #\[))
          *af-inet6*
          *af-inet*))

    (define/optional (make-server-socket service
                                         (family (family-for service))
                                         (domain *sock-stream*)
                                         (protocol *ipproto-ip*))
      (make-socket (%make-server-socket service family domain protocol)))

    (define (socket-accept server)
      (make-socket (%socket-accept (handle-of 'socket-accept server))))

    ;; It sends them all. The count is kept here, so that a signal's handler can run between parts.
    (define/optional (socket-send socket bytes (flags 0))
      (let ((handle (handle-of 'socket-send socket)))
        (let loop ((start 0))
          (let ((sent (+ start (%socket-send handle bytes start flags))))
            (if (< sent (bytevector-length bytes)) (loop sent) sent)))))

    (define/optional (socket-recv socket size (flags 0))
      (%socket-recv (handle-of 'socket-recv socket) size flags))

    (define (socket-shutdown socket how)
      (%socket-shutdown (handle-of 'socket-shutdown socket) how))

    (define (socket-close socket)
      (%socket-close (handle-of 'socket-close socket)))

    (define (socket-input-port socket)
      (%socket-input-port (handle-of 'socket-input-port socket)))

    (define (socket-output-port socket)
      (%socket-output-port (handle-of 'socket-output-port socket)))

    (define (call-with-socket socket receiver)
      (handle-of 'call-with-socket socket)
      (check-procedure 'call-with-socket receiver)
      (let-values ((results (receiver socket)))
        (socket-close socket)
        (apply values results)))))
