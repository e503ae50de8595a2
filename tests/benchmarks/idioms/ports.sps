;;; Ports in memory, the reader, the printer and `format`. Each turn opens a port of its own.

(import (chezscheme) (timing))

(inputs (word "keyboard")
        (name 'keyboard)
        (number 1234567)
        (flonum 1234.567)
        (form '(define (area shape) (if (square? shape) (* 12 345) (error #f "no \"area\"" #\a))))
        (form-text (format "~s" form))
        (numbers-text (format "~s" (iota 100)))
        (page (apply string-append (make-list 25 "Forty characters, with a line's ending.\n")))
        (bytes (string->utf8 page))
        (utf-8 (make-transcoder (utf-8-codec))))

;;; Output

(define-syntax into-string
  (syntax-rules ()
    ((_ (port times) action)
     (let ((port (open-output-string)))
       (do ((k 0 (+ k 1)))
           ((= k times) (get-output-string port))
         action)))))

(idiom "string port, left empty" (i) (get-output-string (open-output-string)))
(idiom "with-output-to-string" (i) (with-output-to-string (lambda () (display word))))
(idiom "call-with-string-output-port" (i)
  (call-with-string-output-port (lambda (port) (put-string port word))))
(idiom "write-char, 1,000" (i) (into-string (port 1000) (write-char #\a port)))
(idiom "write-char to the current port, 1,000" (i)
  (with-output-to-string (lambda () (do ((k 0 (+ k 1))) ((= k 1000)) (write-char #\a)))))
(idiom "put-string, 100" (i) (into-string (port 100) (put-string port word)))
(idiom "display, 100 strings" (i) (into-string (port 100) (display word port)))
(idiom "display, 100 fixnums" (i) (into-string (port 100) (display number port)))
(idiom "write, 100 symbols" (i) (into-string (port 100) (write name port)))
(idiom "write, 100 strings" (i) (into-string (port 100) (write word port)))
(idiom "write, a definition" (i) (into-string (port 1) (write form port)))
(idiom "pretty-print" (i) (into-string (port 1) (pretty-print form port)))

(idiom "put-u8, 1,000" (i)
  (call-with-bytevector-output-port
   (lambda (port) (do ((k 0 (+ k 1))) ((= k 1000)) (put-u8 port 7)))))
(idiom "put-bytevector" (i)
  (call-with-bytevector-output-port (lambda (port) (put-bytevector port bytes))))
(idiom "put-string, transcoded" (i)
  (call-with-bytevector-output-port (lambda (port) (put-string port page)) utf-8))

;;; Format

(inputs (control "~a is ~s") (items (iota 10)))

(idiom "format, ~a and ~s" (i) (format "~a is ~s" name word))
(idiom "format, unknown control string" (i) (format control name word))
(idiom "format, padding and radix" (i) (format "~12a ~8,'0x" name number))
(idiom "format, ~,2f" (i) (format "~,2f" flonum))
(idiom "format, iteration" (i) (format "~{~a~^, ~}" items))
(idiom "fprintf, 100" (i) (into-string (port 100) (fprintf port "~a: ~d~%" word number)))

;;; Input. A page has 1,000 characters.

(define-syntax count-until-end
  (syntax-rules ()
    ((_ (port opening) reading)
     (let ((port opening))
       (do ((count 0 (+ count 1)))
           ((eof-object? reading) count))))))

(idiom "open-input-string" (i) (read-char (open-input-string word)))
(idiom "read-char, a page" (i) (count-until-end (port (open-input-string page)) (read-char port)))
(idiom "peek-char and read-char, a page" (i)
  (count-until-end (port (open-input-string page)) (and (peek-char port) (read-char port))))
(idiom "get-line, a page" (i) (count-until-end (port (open-input-string page)) (get-line port)))
(idiom "get-string-n, a page" (i)
  (count-until-end (port (open-input-string page)) (get-string-n port 10)))
(idiom "get-string-all" (i) (get-string-all (open-input-string page)))
(idiom "get-char, a transcoded page" (i)
  (count-until-end (port (open-bytevector-input-port bytes utf-8)) (get-char port)))
(idiom "get-u8, a page" (i)
  (count-until-end (port (open-bytevector-input-port bytes)) (get-u8 port)))
(idiom "get-bytevector-n, a page" (i)
  (count-until-end (port (open-bytevector-input-port bytes)) (get-bytevector-n port 10)))
(idiom "read, a symbol" (i) (read (open-input-string word)))
(idiom "read, a definition" (i) (read (open-input-string form-text)))
(idiom "read, 100 fixnums" (i) (read (open-input-string numbers-text)))
(idiom "with-input-from-string" (i) (with-input-from-string word read-char))
