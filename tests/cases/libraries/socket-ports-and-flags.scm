;; Streams are peeked at, read through ports and sent in bulk; datagrams keep their bounds.
(import (scheme base) (only (rnrs) transcoded-port native-transcoder) (srfi 106) (check))

(define (serve domain)
  (let try ((port 21350))
    (guard (e ((< port 21369) (try (+ port 1))))
      (values (make-server-socket (string-append "127.0.0.1:" (number->string port))
                                  (address-family inet) domain)
              (number->string port)))))

(define (send socket text) (socket-send socket (string->utf8 text)))
(define (receive socket . arguments) (utf8->string (apply socket-recv socket arguments)))

(expect (= (address-info v4mapped all) (socket-merge-flags *ai-v4mapped* *ai-all*)) #t)
(expect (= (socket-purge-flags (message-type peek oob) *msg-oob* *msg-waitall*) *msg-peek*) #t)
(expect (= (shutdown-method write read) *shut-rdwr*) #t)
(expect (let ((tcp 'shadowed)) (= (ip-protocol tcp) *ipproto-tcp*)) #t)

;;; Streams
(define-values (server service) (serve (socket-domain stream)))
(define client (make-client-socket "localhost" service))
(define peer (socket-accept server))

(send client "abcdef")
(expect (receive peer 4 (message-type peek wait-all)) "abcd")
(expect (receive peer 0) "")
(expect (receive peer 2) "ab")
(expect (receive peer 4 (message-type wait-all)) "cdef")

(socket-send client (string->utf8 "before!") (message-type oob))
(send client "after")
(expect (receive peer 6 (message-type wait-all)) "before")
(expect (receive peer 1 (message-type oob)) "!")
(expect (receive peer 5 (message-type wait-all)) "after")

(define in (socket-input-port peer))
(define out (socket-output-port client))
(expect (values (binary-port? in) (binary-port? out) (u8-ready? in)) #t #t #f)
(write-bytevector (bytevector 1 2 3) out)
(expect (read-bytevector 3 in) #u8(1 2 3))

;; Closing the ports leaves the sockets open.
(close-port in)
(close-port out)
(define (textual port) (transcoded-port port (native-transcoder)))
(write-string "λ line\n" (textual (socket-output-port peer)))
(expect (read-line (textual (socket-input-port client))) "λ line")

(expect (socket-send client (make-bytevector 20000 7)) 20000)
(expect (call-with-socket client (lambda (socket) (values 1 2))) 1 2)
(expect (bytevector-length (socket-recv peer 30000 (message-type wait-all))) 20000)
(expect (eof-object? (read-u8 (socket-input-port peer))) #t)

;;; Datagrams
(define-values (post post-service) (serve (socket-domain datagram)))
(define sender (make-client-socket "127.0.0.1" post-service *af-inet* *sock-dgram*))

(expect (values (send sender "first") (send sender "second")) 5 6)
(expect (receive post 100 (message-type peek)) "first")
(expect (receive post 3) "fir")
(expect (receive post 100) "second")
(send post "answer")
(expect (receive sender 100) "answer")

(report)
