;;; Accepting connections, serving each in a thread, and stopping without cutting a request short.

(define-library (http connections)
  (export start-server stop-server await-server)
  (import (scheme base) (srfi 18) (srfi 69) (srfi 106) (http messages))
  (begin
    ;; `connections` has each open socket, and whether a request is under way on it. `lock` guards
    ;; that table and `stopping?`, and `changed` is signalled when the last connection has gone.
    (define-record-type server
      (make-server listener respond connections stopping? lock changed)
      server?
      (listener server-listener)
      (respond server-respond)
      (connections server-connections)
      (stopping? stopping? set-stopping!)
      (lock server-lock)
      (changed server-changed))

    (define (with-lock server thunk)
      (dynamic-wind (lambda () (mutex-lock! (server-lock server)))
                    thunk
                    (lambda () (mutex-unlock! (server-lock server)))))

    (define (spawn thunk) (thread-start! (make-thread thunk)))

    ;;; One connection

    ;; Tells whether the server is going on.
    (define (mark! server socket busy?)
      (with-lock server
                 (lambda ()
                   (hash-table-set! (server-connections server) socket busy?)
                   (not (stopping? server)))))

    (define (forget! server socket)
      (with-lock server
                 (lambda ()
                   (hash-table-delete! (server-connections server) socket)
                   (socket-close socket)
                   (when (= (hash-table-size (server-connections server)) 0)
                     (condition-variable-broadcast! (server-changed server))))))

    ;; Tells whether the connection stays open.
    (define (answer server socket in)
      (let* ((request (read-request in))
             (response (if request
                           ((server-respond server) request)
                           (text-response 400 "The request is malformed\n")))
             (stays? (and request (request-keeps-alive? request) (not (stopping? server)))))
        (socket-send socket (response->bytes response stays?))
        stays?))

    ;; A client that goes away is no error of the server's.
    (define (serve server socket)
      (let ((in (socket-input-port socket)))
        (dynamic-wind
         values
         (lambda ()
           (guard (problem ((connection-error? problem) #f))
             (let next-request ()
               (when (and (mark! server socket #f) (not (eof-object? (peek-u8 in))))
                 (mark! server socket #t)
                 (when (answer server socket in) (next-request))))))
         (lambda () (forget! server socket)))))

    ;;; The server

    ;; If descriptors have run out, some may come back.
    (define (accept-connections server)
      (let ((socket (guard (problem ((connection-error? problem) #f))
                      (socket-accept (server-listener server)))))
        (cond (socket (mark! server socket #f)
                      (spawn (lambda () (serve server socket))))
              ((not (stopping? server)) (thread-sleep! 0.05)))
        (unless (stopping? server) (accept-connections server))))

    (define (start-server address respond)
      (let ((server (make-server (make-server-socket address) respond (make-hash-table eq?) #f
                                 (make-mutex) (make-condition-variable))))
        (spawn (lambda () (accept-connections server)))
        server))

    ;; A signal's handler may call this, and the thread that it interrupts may have the lock. So
    ;; another thread does the work.
    (define (stop-server server)
      (define (stop)
        (set-stopping! server #t)
        (socket-close (server-listener server))
        (hash-table-walk (server-connections server)
                         (lambda (socket busy?)
                           (unless busy? (socket-shutdown socket (shutdown-method read)))))
        (condition-variable-broadcast! (server-changed server)))
      (spawn (lambda () (with-lock server stop))))

    ;; Returns when the server has been stopped, and has answered the requests that were under way.
    (define (await-server server)
      (mutex-lock! (server-lock server))
      (cond ((and (stopping? server) (= (hash-table-size (server-connections server)) 0))
             (mutex-unlock! (server-lock server)))
            (else (mutex-unlock! (server-lock server) (server-changed server))
                  (await-server server))))))
