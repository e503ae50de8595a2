#lang racket/base
;; The jobs of regex.scm.

(require racket/string)

(define line-count (* 150000 (string->number (vector-ref (current-command-line-arguments) 0))))

(define seed 1)

(define (random below)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed below))

(define (number below) (number->string (random below)))
(define (one-of choices) (vector-ref choices (random (vector-length choices))))

(define (log-line)
  (let* ([host (string-append "10.0." (number 256))]
         [machine (number 256)]
         [user (one-of #("ada" "grace" "edsger" "józef" "barbara"))]
         [method (one-of #("GET" "GET" "POST" "PUT"))]
         [page (one-of #("index" "search" "cart" "account/orders" "static/logo"))]
         [id (number 100000)]
         [status (one-of #("200" "200" "200" "304" "404" "500"))]
         [size (number 50000)]
         [note (one-of #("served from the cache" "upstream timeout after retry" "all is well"
                         "connection refused by by peer" "slow query in the database"))])
    (string-append host "." machine " " user "@example.org \"" method " /" page "?id=" id "\" "
                   status " " size " " note)))

(define lines (for/list ([_ (in-range line-count)]) (log-line)))
(define text (string-join lines "\n" #:after-last "\n"))

;; Racket searches UTF-8, and encodes a string for each call. So a long text is searched as bytes.
(define utf-8 (string->bytes/utf-8 text))

(define (total-length pieces)
  (for/sum ([piece (in-list pieces)]) (bytes-utf-8-length piece)))

(define (job name pattern work)
  (collect-garbage)
  (let* ([start (current-process-milliseconds)]
         [result (work (pregexp pattern))])
    (printf "~a\t~a\t~a\n" name (- (current-process-milliseconds) start) result)))

(job "search" "\"([A-Z]+) ([^ \"]+)\" ([0-9]{3}) ([0-9]+)"
     (lambda (re)
       (let loop ([from 0] [sum 0])
         (define match (regexp-match-positions re utf-8 from))
         (define (group index)
           (let ([span (list-ref match index)])
             (bytes->string/utf-8 utf-8 #f (car span) (cdr span))))
         (if match
             (loop (cdar match) (+ sum (string-length (group 2)) (string->number (group 4))))
             sum))))

(job "extract" "[0-9]+\\.[0-9]+\\.[0-9]+\\.[0-9]+"
     (lambda (re) (total-length (regexp-match* re utf-8))))

(job "split" "[ \n]+"
     (lambda (re) (length (regexp-split re utf-8))))

(job "replace" "([a-zó]+)@([a-z.]+)"
     (lambda (re) (bytes-utf-8-length (regexp-replace* re utf-8 #"\\2: \\1"))))

(job "validate" "^[0-9.]+ [^ ]+ \"(?:GET|PUT) [^\"]*\" [23][0-9]{2} [0-9]+ .*$"
     (lambda (re) (for/sum ([line (in-list lines)]) (if (regexp-match? re line) 1 0))))

(job "alternation" "timeout|refused|denied|panic|slow|corrupt|overflow|deadlock"
     (lambda (re) (total-length (regexp-match* re utf-8))))

(job "backreference" " ([a-z]+) \\1(?= )"
     (lambda (re) (total-length (regexp-match* re utf-8))))
