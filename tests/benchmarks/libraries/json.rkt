#lang racket/base
;;; The jobs of json.scm, with Racket's `json`.

(require json)

(define scale (string->number (vector-ref (current-command-line-arguments) 0)))
(define rounds 8)

;;; Documents

(define state 1)

(define (random bound)
  (set! state (modulo (* state 48271) 2147483647))
  (modulo state bound))

(define (generate count make)
  (for/list ([index (in-range count)]) (make index)))

(define plain-words '#("alder" "birch" "cedar" "elm" "hawthorn" "juniper" "larch" "oak"))
(define awkward-words '#("\"quoted\"" "C:\\trees" "line\n" "\ttab" "café" "森林" "🌲" "\u0001"))

(define (word words)
  (vector-ref words (random (vector-length words))))

(define (record index)
  (let* ([name (word plain-words)]
         [price (/ (exact->inexact (random 100000)) 100.0)]
         [active (= (random 2) 0)]
         [tags (generate (random 4) (lambda (_) (word plain-words)))]
         [zip (random 100000)])
    (hasheq 'id index 'name name 'price price 'active active 'tags tags
            'owner (hasheq 'email (string-append name "@example.org")
                           'zip zip 'phone (json-null)))))

(define (row index)
  (generate 12 (lambda (column)
                 (case (modulo column 3)
                   [(0) (- (random 2000000) 1000000)]
                   [(1) (/ (exact->inexact (random 1000000)) 1000.0)]
                   [else (+ 1.0 (/ (random 1000000) 7919.0))]))))

(define (paragraph index)
  (define out (open-output-string))
  (for ([_ (in-range 40)])
    (write-string (word (if (= (random 5) 0) awkward-words plain-words)) out)
    (write-char #\space out))
  (get-output-string out))

;;; Jobs

(define (checksum value)
  (cond [(list? value) (+ 1 (for/sum ([item (in-list value)]) (checksum item)))]
        [(hash? value) (+ 1 (for/sum ([item (in-hash-values value)]) (checksum item)))]
        [(string? value) (string-length value)]
        [(number? value) (inexact->exact (floor value))]
        [(eq? value #t) 1]
        [else 0]))

(define (job name work check)
  (define start (current-process-milliseconds))
  (define result (for/last ([_ (in-range rounds)]) (work)))
  (define time (- (current-process-milliseconds) start))
  (printf "~a\t~a\t~a\n" name time (check result))
  result)

(define (measure name count make)
  (define document (generate (* scale count) make))
  (define text
    (job (string-append "write-" name) (lambda () (jsexpr->string document)) string-length))
  (void (job (string-append "read-" name) (lambda () (string->jsexpr text)) checksum)))

(measure "records" 12000 record)
(measure "numbers" 12000 row)
(measure "text" 12000 paragraph)
