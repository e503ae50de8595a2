#!r6rs
; Custom ports under the procedures of both standards, with escapes, errors and collections.
(import (rnrs) (rnrs mutable-strings) (check)
        (only (scheme base) read-line read-string read-u8 read-bytevector write-string write-u8
              char-ready? input-port-open? parameterize))

(define-syntax raises?
  (syntax-rules ()
    ((_ is? expression) (guard (problem ((is? problem) #t)) expression #f))))

(define (drain get port)
  (let ((item (get port)))
    (if (eof-object? item) '() (cons item (drain get port)))))

;; A `read!` that gives one item a call. `eof` stands for an end, and a procedure is called first.
(define (feeder items)
  (define (read! buffer start count)
    (let ((item (if (null? items) 'eof (car items))))
      (unless (null? items) (set! items (cdr items)))
      (cond ((eq? item 'eof) 0)
            ((procedure? item) (item) (read! buffer start count))
            ((char? item) (string-set! buffer start item) 1)
            (else (bytevector-u8-set! buffer start item) 1))))
  read!)

(define (byte-source . items)
  (make-custom-binary-input-port "bytes" (feeder items) #f #f #f))

(define (text-source . parts)
  (let ((spread (lambda (part) (if (string? part) (string->list part) (list part)))))
    (make-custom-textual-input-port "text" (feeder (apply append (map spread parts))) #f #f #f)))

(define (too-far) (error 'read! "this would have waited"))

;;; Input

(expect (drain get-u8 (byte-source 1 2 3)) (1 2 3))
(expect (drain (lambda (in) (get-bytevector-n in 2)) (byte-source 1 2 3)) (#vu8(1 2) #vu8(3)))
(expect (let* ((in (byte-source 1 2 3)) (a (read-u8 in)) (b (lookahead-u8 in)))
          (list a b (read-bytevector 5 in)))
        (1 2 #vu8(2 3)))
(expect (get-bytevector-some (byte-source 1 too-far)) #vu8(1))
(expect (let* ((target (make-bytevector 4 0))
               (count (get-bytevector-n! (byte-source 7 8 too-far) target 1 2)))
          (list count target))
        (2 #vu8(0 7 8 0)))
(expect (drain read-char (text-source "aλ")) (#\a #\λ))
(expect (drain get-line (text-source "a\r\n\nλ")) ("a\r" "" "λ"))
(expect (drain read-line (text-source "a\r\nb\r\rc\r")) ("a" "b" "" "c"))
(expect (drain (lambda (in) (read-string 2 in)) (text-source "aλcde")) ("aλ" "cd" "e"))
(expect (char-ready? (text-source "a")) #t)
(expect (parameterize ((current-input-port (text-source "(a) b"))) (list (read) (read-char)))
        ((a) #\space))

;; An end of file is passed once, and more may follow it.
(expect (let* ((in (text-source "ab" 'eof "c"))
               (first (get-string-all in))
               (at-end? (port-eof? in))
               (end (get-char in)))
          (list first at-end? (eof-object? end) (get-string-all in)))
        ("ab" #t #t "c"))

;; Nothing is asked for beyond what the operation needs.
(expect (get-line (text-source "ab\n" too-far)) "ab")
(expect (get-string-n (text-source "λλ" too-far) 2) "λλ")
(expect (get-string-n (text-source too-far) 0) "")
(define (read-exactly text) (get-datum (text-source text too-far)))
(expect (read-exactly "(a [b] #(c))") (a (b) #(c)))
(expect (read-exactly "(#\\( #\\\" #\\; #\\| #\\\\)") (#\( #\" #\; #\| #\\))
(expect (read-exactly "(\"(\\\"(\\\\\" ; (\n #| ( #| ( |# ( |# #;(x) y)") ("(\"(\\" y))
(expect (map symbol->string (read-exactly "(|(| |\\|(|)")) ("(" "|("))
(expect (read-exactly "(1.5|53)") (1.5))
(expect (read-exactly " 'abc ") 'abc)
(expect (drain get-datum (text-source "12 #!fold-case (A . #0=(B)) \"λ\" C")) (12 (a b) "λ" c))
(expect (raises? lexical-violation? (get-datum (text-source "(a"))) #t)

;; A character at a time, these would take minutes if each began again.
(define long (call-with-string-output-port
              (lambda (out) (write (vector->list (make-vector 8000 '(a "b"))) out))))
(expect (length (get-datum (text-source long))) 8000)
(expect (string=? (get-line (text-source long)) long) #t)
(expect (string=? (get-string-all (text-source long)) long) #t)

;;; Escapes and re-entry

;; What had arrived before an escape is still there.
(expect (let* ((in (text-source "(a b" (lambda () (raise 'oops)) "c)"))
               (first (guard (problem (#t problem)) (read in))))
          (list first (read in)))
        (oops (a bc)))
(expect (with-exception-handler
         (lambda (problem) (note problem))
         (lambda () (get-line (text-source "a" (lambda () (raise-continuable 'warn)) "b"))))
        "ab")

;; The reader is a coroutine, which its source suspends until the next byte is known.
(expect (let ((resume #f) (supplied 0))
          (define (read! buffer start count)
            (bytevector-u8-set! buffer start (call/cc (lambda (k) (set! resume k) (raise 'wait))))
            1)
          (let* ((in (make-custom-binary-input-port "waits" read! #f #f #f))
                 (result (guard (problem (#t problem)) (get-bytevector-n in 3))))
            (set! supplied (+ supplied 1))
            (if (eq? result 'wait) (resume (* 10 supplied)) result)))
        #vu8(10 20 30))

;; The port alone keeps its procedures alive, through collections within and between them.
(expect (let* ((churn (lambda () (do ((n 0 (+ n 1))) ((= n 200)) (hidden (make-vector 10000 n)))))
               (in (byte-source 1 churn 2 churn 3)))
          (churn)
          (get-bytevector-all in))
        #vu8(1 2 3))

;;; Output

(define (text-sink most)
  (make-custom-textual-output-port
   "sink"
   (lambda (text start count)
     (let ((count (min count most)))
       (note (substring text start (+ start count)))
       count))
   #f #f (lambda () (note 'closed))))

(expect (effects (let ((out (text-sink 4)))
                   (write '(λ "b") out)
                   (write-string "cd" out)
                   (flush-output-port out)
                   (flush-output-port out)
                   (put-char out #\e)
                   (close-port out)
                   (close-port out)))
        ("(λ \"" "b\")c" "d" "e" closed))
(expect (effects (call-with-port (text-sink 9)
                   (lambda (out) (parameterize ((current-output-port out)) (display 1) (newline)))))
        ("1\n" closed))
(expect (let ((pieces (effects (let ((out (text-sink 50000)))
                                 (display (list long long) out)
                                 (do ((n 0 (+ n 1))) ((= n 40000)) (write-char #\λ out))
                                 (flush-output-port out)))))
          (string=? (apply string-append pieces)
                    (string-append "(" long " " long ")" (make-string 40000 #\λ))))
        #t)
(expect (let ((out (make-custom-binary-output-port "full" (lambda _ (raise 'full)) #f #f #f)))
          (write-u8 1 out)
          (let ((problem (guard (problem (#t problem)) (close-port out))))
            (close-port out)
            (list problem (raises? assertion-violation? (put-u8 out 2)))))
        (full #t))

;;; Positions

;; A port on a copy of `contents`, whose textual positions are lists, so that none is a number.
(define (device contents)
  (let* ((text? (string? contents))
         (cells (list->vector ((if text? string->list bytevector->u8-list) contents)))
         (at 0))
    (define (transfer move!)
      (lambda (buffer start count)
        (let ((count (min count (- (vector-length cells) at))))
          (do ((n 0 (+ n 1))) ((= n count) count)
            (move! buffer (+ start n))
            (set! at (+ at 1))))))
    ((if text? make-custom-textual-input/output-port make-custom-binary-input/output-port)
     "device"
     (transfer (lambda (buffer index)
                 ((if text? string-set! bytevector-u8-set!) buffer index (vector-ref cells at))))
     (transfer (lambda (buffer index)
                 (vector-set! cells at ((if text? string-ref bytevector-u8-ref) buffer index))))
     (lambda () (if text? (list at) at))
     (lambda (position) (set! at (if text? (car position) position)))
     #f)))

(expect (effects (let ((port (device #vu8(1 2 3 4 5))))
                   (note (get-u8 port))
                   (note (port-position port))
                   (put-u8 port 9)
                   (note (port-position port))
                   (put-u8 port 8)
                   (note (get-u8 port))
                   (set-port-position! port 0)
                   (note (get-bytevector-all port))))
        (1 1 2 4 #vu8(1 9 8 4 5)))
(expect (effects (let ((port (device "λb c")))
                   (note (get-datum port))
                   (note (port-position port))
                   (put-char port #\-)
                   (note (lookahead-char port))
                   (note (port-position port))
                   (set-port-position! port '(1))
                   (note (get-string-all port))))
        (λb (2) #\c (3) "b-c"))
(expect (effects (let ((port (transcoded-port (device #vu8(206 187 13 10 97 98))
                                              (make-transcoder (utf-8-codec) 'crlf))))
                   (note (get-line port))
                   (let ((position (port-position port)))
                     (put-char port #\z)
                     (set-port-position! port position)
                     (note (get-line port)))))
        ("λ" "zb"))

;; Without positions the two ways are independent, and what was written goes out before a read.
(expect (effects
         (let ((port (make-custom-binary-input/output-port
                      "link"
                      (lambda (buffer start count) (bytevector-copy! #vu8(1 2) 0 buffer start 2) 2)
                      (lambda (buffer start count) (note (bytevector-u8-ref buffer start)) 1)
                      #f #f #f)))
           (note (get-u8 port))
           (put-u8 port 9)
           (note (get-u8 port))))
        (1 9 2))

;;; Transcoded

(define (decoded transcoder . items)
  (transcoded-port (apply byte-source items) transcoder))

(expect (drain get-char (decoded (native-transcoder) 206 187 226 130 172 206)) (#\λ #\€ #\xfffd))
(expect (get-datum (decoded (make-transcoder (utf-16-codec)) 255 254 40 0 187 3 41 0 too-far)) (λ))
(expect (get-line (decoded (make-transcoder (latin-1-codec) 'lf) 97 13 too-far)) "a")
(expect (drain get-line (decoded (make-transcoder (latin-1-codec) 'lf) 97 13 10 98)) ("a" "b"))
(expect (effects
         (let* ((binary (make-custom-binary-output-port
                         "bytes"
                         (lambda (bytes start count) (note (bytevector-u8-ref bytes start)) 1)
                         #f #f (lambda () (note 'closed))))
                (out (transcoded-port binary (make-transcoder (latin-1-codec) 'crlf))))
           (close-port binary)
           (put-string out "é\n")
           (close-port out)))
        (233 13 10 closed))

;;; Misuse

(define (answering count) (lambda _ count))
(expect-error (get-u8 (make-custom-binary-input-port "bad" (answering -1) #f #f #f)))
(expect-error (get-char (make-custom-textual-input-port "bad" (answering 1000000) #f #f #f)))
(expect-error (port-position (make-custom-binary-input-port "bad" list (answering 'x) #f #f)))
(expect (let ((out (make-custom-binary-output-port "stuck" (answering 0) #f #f #f)))
          (put-u8 out 1)
          (raises? i/o-write-error? (flush-output-port out)))
        #t)
(expect (letrec ((in (text-source "a" (lambda () (close-port in)) "b")))
          (list (raises? assertion-violation? (get-line in)) (input-port-open? in)))
        (#t #f))
(expect (raises? assertion-violation? (port-position (byte-source))) #t)
(expect (raises? assertion-violation? (set-port-position! (byte-source) 0)) #t)
(expect (guard (problem (#t (condition-who problem))) (get-char (byte-source 1))) get-char)
(expect-error (make-custom-binary-input-port 'name list #f #f #f))
(expect-error (make-custom-textual-output-port "name" #f #f #f #f))
(expect-error (make-custom-binary-input/output-port "name" list list #f 1 #f))

(report)
