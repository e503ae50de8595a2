#!chezscheme
;; A UTF-8 byte-order mark is skipped where a text file or standard input starts, and nowhere else.
(import (chezscheme) (check))

(define file (string-append (getenv "TMPDIR") "/marked"))
(define mark '(#xef #xbb #xbf))

(define (file-of . parts)
  (call-with-port (open-file-output-port file (file-options no-fail))
    (lambda (port) (put-bytevector port (u8-list->bytevector (apply append parts)))))
  file)

(define (text-of file codec style)
  (call-with-port (open-file-input-port file (file-options) 'block (make-transcoder codec style))
    get-string-all))

(expect (list (peek-char) (get-line (current-input-port))) (#\i "input"))
(expect (call-with-input-file (file-of mark '(97)) read-char) #\a)
(expect (eof-object? (call-with-input-file (file-of mark) peek-char)) #t)
(expect (text-of (file-of mark '(97 13 10)) (utf-8-codec) 'crlf) "a\n")
(expect (text-of (file-of mark '(97)) (utf-8-codec) 'none) "a")
(expect (call-with-input-file (file-of mark '(97 98))
          (lambda (port)
            (let* ((start (port-position port)) (first (get-string-all port)))
              (set-port-position! port start)
              (list first (get-string-all port)))))
        ("ab" "ab"))

(expect (call-with-input-file (file-of mark mark '(97) mark) get-string-all) "\xfeff;a\xfeff;")
(expect (call-with-input-file (file-of '(#xef #xbb #xbe)) read-char) #\xfefe)
(expect (string-length (text-of (file-of mark) (latin-1-codec) 'none)) 3)
(expect (call-with-port (open-file-input-port (file-of mark)) get-bytevector-all) #vu8(239 187 191))
(expect (read-char (open-input-string "\xfeff;")) #\xfeff)

(report)
