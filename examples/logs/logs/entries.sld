;;; The lines of a log in the Common Log Format, or the Combined one:
;;;
;;;     192.0.2.7 - ada [09/Mar/2024:23:15:02 +0100] "GET /cart?item=4 HTTP/1.1" 200 512

(define-library (logs entries)
  (export for-each-entry entry-client entry-time entry-path entry-status entry-size)
  (import (scheme base) (scheme file) (srfi 19) (srfi 115) (cargo-scheme match))
  (begin
    (define-record-type <entry>
      (make-entry client time path status size)
      entry?
      (client entry-client)
      (time entry-time)
      (path entry-path)
      (status entry-status)
      (size entry-size))

    (define word '(+ (~ space)))
    (define digit '(/ "09"))

    (define line-format
      (rx bos ($ ,word) " " ,word " " ,word
          " [" ($ (+ (~ "]"))) "]"
          " \"" (+ upper) " " ($ (+ (~ space "?" "\""))) (* (~ "\"")) "\""
          " " ($ (= 3 ,digit))
          " " (or "-" ($ (+ ,digit))) (or " " eos)))

    ;; Or #f, for a date such as the 30th of February.
    (define (parse-time text)
      (guard (problem ((error-object? problem) #f))
        (date->time-utc (string->date text "~d/~b/~Y:~H:~M:~S ~z"))))

    (define (parse-entry line)
      (match (cond ((regexp-search line-format line) => regexp-match->list) (else #f))
        ((_ client (= parse-time (? time? time)) path status size)
         (make-entry client time path (string->number status) (if size (string->number size) 0)))
        (_ #f)))

    ;; Calls `receive` with the file, the number of each line, and its entry (#f if malformed).
    (define (for-each-entry receive file)
      (call-with-input-file file
        (lambda (port)
          (do ((line (read-line port) (read-line port))
               (number 1 (+ number 1)))
              ((eof-object? line))
            (receive file number (parse-entry line))))))))
