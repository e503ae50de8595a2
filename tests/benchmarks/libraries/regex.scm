;;; Regular expressions over a generated log. regex.rkt and regex.py do the same jobs.
;;; Each job prints its name, its milliseconds of CPU time, and a number that checks its result.

(import (scheme base) (scheme process-context) (scheme write)
        (only (chezscheme) collect cpu-time)
        (cargo-scheme regex))

(define line-count (* 150000 (string->number (cadr (command-line)))))

(define seed 1)

(define (random below)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed below))

(define (number below) (number->string (random below)))
(define (one-of choices) (vector-ref choices (random (vector-length choices))))

(define (log-line)
  (let* ((host (string-append "10.0." (number 256)))
         (machine (number 256))
         (user (one-of '#("ada" "grace" "edsger" "józef" "barbara")))
         (method (one-of '#("GET" "GET" "POST" "PUT")))
         (page (one-of '#("index" "search" "cart" "account/orders" "static/logo")))
         (id (number 100000))
         (status (one-of '#("200" "200" "200" "304" "404" "500")))
         (size (number 50000))
         (note (one-of '#("served from the cache" "upstream timeout after retry" "all is well"
                          "connection refused by by peer" "slow query in the database"))))
    (string-append host "." machine " " user "@example.org \"" method " /" page "?id=" id "\" "
                   status " " size " " note)))

(define lines
  (do ((count 0 (+ count 1)) (lines '() (cons (log-line) lines)))
      ((= count line-count) (reverse lines))))

(define text
  (let ((out (open-output-string)))
    (for-each (lambda (line) (write-string line out) (newline out)) lines)
    (get-output-string out)))

(define (total-length strings)
  (do ((strings strings (cdr strings)) (sum 0 (+ sum (string-length (car strings)))))
      ((null? strings) sum)))

;; No job pays for the garbage of the one before.
(define (job name pattern work)
  (collect)
  (let* ((start (cpu-time))
         (result (work (string->regexp pattern))))
    (for-each display (list name "\t" (- (cpu-time) start) "\t" result "\n"))))

(job "search" "\"([A-Z]+) ([^ \"]+)\" ([0-9]{3}) ([0-9]+)"
     (lambda (re)
       (let loop ((from 0) (sum 0))
         (let ((match (regexp-search re text from)))
           (if match
               (loop (regexp-match-submatch-end match 0)
                     (+ sum
                        (string-length (regexp-match-submatch match 2))
                        (string->number (regexp-match-submatch match 4))))
               sum)))))

(job "extract" "[0-9]+\\.[0-9]+\\.[0-9]+\\.[0-9]+"
     (lambda (re) (total-length (regexp-extract re text))))

(job "split" "[ \n]+"
     (lambda (re) (length (regexp-split re text))))

(job "replace" "([a-zó]+)@([a-z.]+)"
     (lambda (re) (string-length (regexp-replace-all re text '(2 ": " 1)))))

(job "validate" "[0-9.]+ [^ ]+ \"(?:GET|PUT) [^\"]*\" [23][0-9]{2} [0-9]+ .*"
     (lambda (re)
       (do ((lines lines (cdr lines))
            (count 0 (if (regexp-matches? re (car lines)) (+ count 1) count)))
           ((null? lines) count))))

(job "alternation" "timeout|refused|denied|panic|slow|corrupt|overflow|deadlock"
     (lambda (re) (total-length (regexp-extract re text))))

(job "backreference" " ([a-z]+) \\1(?= )"
     (lambda (re) (total-length (regexp-extract re text))))
