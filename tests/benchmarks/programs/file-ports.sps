#!r6rs
;;; Writes a log to a file, and reads it back by lines, by characters and by bytes.

(import (rnrs) (workload common))

(define file "file-ports.log")

(define pages
  (let ((random (make-random 7)))
    (list->vector (tabulate 100 (lambda (i) (string-append "/pages/" (random-word random)))))))

(define (write-log port)
  (let ((random (make-random 8)))
    (do ((i 0 (+ i 1)))
        ((= i 40000))
      (display (+ 1700000000 i) port)
      (put-string port " GET ")
      (display (vector-ref pages (random 100)) port)
      (put-char port #\space)
      (display (random 50000) port)
      (newline port))))

(define (last-field line)
  (do ((start (string-length line) (- start 1)))
      ((char=? (string-ref line (- start 1)) #\space)
       (substring line start (string-length line)))))

(define (total-size port)
  (do ((line (get-line port) (get-line port))
       (total 0 (+ total (string->number (last-field line)))))
      ((eof-object? line) total)))

(define (count-words port)
  (let scan ((words 0) (inside? #f))
    (let ((c (read-char port)))
      (cond ((eof-object? c) words)
            ((char-whitespace? c) (scan words #f))
            (else (scan (if inside? words (+ words 1)) #t))))))

(define (sum-bytes port)
  (do ((byte (get-u8 port) (get-u8 port))
       (sum 0 (+ sum byte)))
      ((eof-object? byte) sum)))

(run-rounds
 (lambda ()
   (when (file-exists? file) (delete-file file))
   (call-with-output-file file write-log)
   (let ((results (list (call-with-input-file file total-size)
                        (call-with-input-file file count-words)
                        (call-with-port (open-file-input-port file) sum-bytes))))
     (delete-file file)
     results)))
