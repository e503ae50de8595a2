;;; As much of HTTP/1.1 as the server needs: reading a request, and writing a response.

(define-library (http messages)
  (export read-request request-method request-path request-body request-keeps-alive?
          make-response text-response response->bytes (rename i/o-error? connection-error?))
  (import (scheme base) (scheme char) (only (rnrs io ports) i/o-error?)
          (only (srfi 13) string-index string-tokenize string-trim-both)
          (only (srfi 14) char-set char-set-complement)
          (cargo-scheme match))
  (begin
    ;;; Requests

    ;; `path` is a list of its parts.
    (define-record-type request
      (make-request method path body keeps-alive?)
      request?
      (method request-method)
      (path request-path)
      (body request-body)
      (keeps-alive? request-keeps-alive?))

    (define longest-line 8192)
    (define most-headers 100)
    (define longest-body (* 1024 1024))

    ;; Each of the next three gives #f for what is malformed, too long or cut short.

    (define (read-ascii-line in)
      (let loop ((chars '()) (count 0))
        (match (read-u8 in)
          (10 (list->string (reverse chars)))
          (13 (loop chars (+ count 1)))
          (byte (and (not (eof-object? byte))
                     (< count longest-line)
                     (loop (cons (integer->char byte) chars) (+ count 1)))))))

    ;; An association list, with the names in lower case.
    (define (read-headers in)
      (let loop ((headers '()) (count 0))
        (let* ((line (read-ascii-line in))
               (colon (and line (string-index line #\:))))
          (cond ((equal? line "") headers)
                ((and colon (< count most-headers))
                 (loop (cons (cons (string-downcase (string-copy line 0 colon))
                                   (string-trim-both (string-copy line (+ colon 1))))
                             headers)
                       (+ count 1)))
                (else #f)))))

    (define (read-body in headers)
      (let ((size (string->number (header headers "content-length" "0"))))
        (and (exact-integer? size)
             (<= 0 size longest-body)
             (not (assoc "transfer-encoding" headers))
             (let ((body (if (= size 0) (bytevector) (read-bytevector size in))))
               (and (bytevector? body) (= (bytevector-length body) size) body)))))

    (define (header headers name default)
      (cond ((assoc name headers) => cdr)
            (else default)))

    (define within-part (char-set-complement (char-set #\/)))

    (define (read-request in)
      (match (string-tokenize (or (read-ascii-line in) ""))
        ((method target version)
         (let* ((headers (read-headers in))
                (body (and headers (read-body in headers))))
           (and body
                (make-request method (string-tokenize target within-part) body
                              (and (string=? version "HTTP/1.1")
                                   (not (string-ci=? (header headers "connection" "") "close")))))))
        (_ #f)))

    ;;; Responses

    (define-record-type response
      (make-response status type body)
      response?
      (status response-status)
      (type response-type)
      (body response-body))

    (define (text-response status text)
      (make-response status "text/plain; charset=utf-8" (string->utf8 text)))

    (define reasons '((200 . "OK") (400 . "Bad Request") (404 . "Not Found")))

    (define (response->bytes response keeps-alive?)
      (let ((status (response-status response)) (body (response-body response)))
        (bytevector-append
         (string->utf8
          (string-append "HTTP/1.1 " (number->string status) " " (cdr (assv status reasons))
                         "\r\nContent-Type: " (response-type response)
                         "\r\nContent-Length: " (number->string (bytevector-length body))
                         (if keeps-alive? "" "\r\nConnection: close")
                         "\r\n\r\n"))
         body)))))
