;; In a string, only R6RS takes U+0085 and U+2028 for line endings.
(import (scheme base) (scheme read) (check))

(define (codes directive text)
  (let ((port (open-input-string (string-append directive " \"" text "\""))))
    (map char->integer (string->list (read port)))))

(expect (codes "" "\x85;\x2028;\r\x85;\r\n") (#x85 #x2028 10 #x85 10))
(expect (codes "#!r6rs" "\x85;\x2028;\r\x85;\r\n") (10 10 10 10))
(report)
