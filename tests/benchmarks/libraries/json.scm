;;; Writes three documents to strings and reads them back. json.rkt and json.py do the same. The one
;;; argument is the scale. Each line has a job, its processor time and a check of its result.

(import (scheme base) (scheme process-context) (scheme write) (srfi 19) (srfi 180))

(define scale (string->number (cadr (command-line))))
(define rounds 8)

;;; Documents

(define state 1)

(define (random bound)
  (set! state (modulo (* state 48271) 2147483647))
  (modulo state bound))

(define (generate count make)
  (let ((items (make-vector count)))
    (do ((index 0 (+ index 1))) ((= index count) items)
      (vector-set! items index (make index)))))

(define plain-words '#("alder" "birch" "cedar" "elm" "hawthorn" "juniper" "larch" "oak"))
(define awkward-words '#("\"quoted\"" "C:\\trees" "line\n" "\ttab" "café" "森林" "🌲" "\x1;"))

(define (word words)
  (vector-ref words (random (vector-length words))))

(define (record index)
  (let* ((name (word plain-words))
         (price (/ (inexact (random 100000)) 100.0))
         (active (= (random 2) 0))
         (tags (generate (random 4) (lambda (_) (word plain-words))))
         (zip (random 100000)))
    `((id . ,index) (name . ,name) (price . ,price) (active . ,active) (tags . ,tags)
      (owner (email . ,(string-append name "@example.org")) (zip . ,zip) (phone . null)))))

(define (row index)
  (generate 12 (lambda (column)
                 (case (modulo column 3)
                   ((0) (- (random 2000000) 1000000))
                   ((1) (/ (inexact (random 1000000)) 1000.0))
                   (else (+ 1.0 (/ (random 1000000) 7919.0)))))))

(define (paragraph index)
  (let ((out (open-output-string)))
    (do ((count 0 (+ count 1))) ((= count 40) (get-output-string out))
      (write-string (word (if (= (random 5) 0) awkward-words plain-words)) out)
      (write-char #\space out))))

;;; Jobs

(define (checksum value)
  (cond ((vector? value) (checksum-all checksum (vector->list value)))
        ((list? value) (checksum-all (lambda (entry) (checksum (cdr entry))) value))
        ((string? value) (string-length value))
        ((number? value) (exact (floor value)))
        ((eq? value #t) 1)
        (else 0)))

(define (checksum-all measure items)
  (do ((items items (cdr items)) (sum 1 (+ sum (measure (car items))))) ((null? items) sum)))

(define (milliseconds)
  (let ((now (current-time time-process)))
    (+ (* 1000 (time-second now)) (quotient (time-nanosecond now) 1000000))))

(define (job name work check)
  (let ((start (milliseconds)))
    (do ((round 1 (+ round 1))) ((= round rounds)) (work))
    (let* ((result (work)) (time (- (milliseconds) start)))
      (for-each display (list name "\t" time "\t" (check result) "\n"))
      result)))

(define (measure name count make)
  (let* ((document (generate (* scale count) make))
         (text (job (string-append "write-" name)
                    (lambda ()
                      (let ((out (open-output-string)))
                        (json-write document out)
                        (get-output-string out)))
                    string-length)))
    (job (string-append "read-" name) (lambda () (json-read (open-input-string text))) checksum)))

(measure "records" 12000 record)
(measure "numbers" 12000 row)
(measure "text" 12000 paragraph)
