#!r6rs
; Codecs, line endings and error-handling modes, in conversions and on ports.
(import (rnrs) (check))

(define (latin-1 . modes) (apply make-transcoder (latin-1-codec) modes))
(define (utf-8 . modes) (apply make-transcoder (utf-8-codec) modes))
(define (utf-16 . modes) (apply make-transcoder (utf-16-codec) modes))

(define (parts transcoder)
  (list (transcoder-eol-style transcoder) (transcoder-error-handling-mode transcoder)))

(expect (list (buffer-mode line) (eol-style crnel) (error-handling-mode raise)) (line crnel raise))
(expect (map buffer-mode? '(none line block full "none")) (#t #t #t #f #f))
(expect (list (eqv? (utf-8-codec) (transcoder-codec (utf-8))) (eqv? (utf-8-codec) (utf-16-codec)))
        (#t #f))
(expect (equal? (parts (utf-8)) (list (native-eol-style) 'replace)) #t)
(expect (parts (latin-1 'ls 'ignore)) (ls ignore))
(expect (let ((transcoder (utf-16 'cr 'raise)))
          (eq? (port-transcoder (open-bytevector-input-port #vu8() transcoder)) transcoder))
        #t)
(expect (port-transcoder (open-bytevector-input-port #vu8() #f)) #f)
(expect (eq? (port-transcoder (current-output-port)) (native-transcoder)) #t)
(expect-error (make-transcoder 'utf-8))
(expect-error (utf-8 'dos))
(expect-error (utf-8 'lf 'abort))
(expect-error (bytevector->string #vu8() (utf-8-codec)))
(expect-error (open-bytevector-output-port 'utf-8))

;;; Encoding

(expect (map (lambda (style) (string->bytevector "\n\r" (utf-8 style)))
             '(none lf cr crlf nel crnel ls))
        (#vu8(10 13) #vu8(10 13) #vu8(13 13) #vu8(13 10 13) #vu8(194 133 13) #vu8(13 194 133 13)
         #vu8(226 128 168 13)))
(expect (string->bytevector "a\x1f600;\n" (utf-16 'crlf))
        #vu8(254 255 0 97 216 61 222 0 0 13 0 10))
(expect (string->bytevector "" (utf-16)) #vu8())
(expect (string->bytevector "ÿλa" (latin-1 'none 'replace)) #vu8(255 63 97))
(expect (string->bytevector "ÿλa" (latin-1 'none 'ignore)) #vu8(255 97))
(expect (let-values (((out extract) (open-bytevector-output-port (latin-1 'none 'raise))))
          (let ((caught (guard (problem ((i/o-encoding-error? problem)
                                         (list (condition-who problem)
                                               (eq? (i/o-error-port problem) out)
                                               (i/o-encoding-error-char problem))))
                          (put-string out "aλ"))))
            (write 'é out)
            (list caught (extract))))
        ((put-string #t #\λ) #vu8(97 233)))

;; Each extraction is a text of its own, with one byte-order mark.
(expect (effects (let-values (((out extract) (open-bytevector-output-port (utf-16))))
                   (put-char out #\a)
                   (put-char out #\b)
                   (note (extract))
                   (put-char out #\c)
                   (note (extract))))
        (#vu8(254 255 0 97 0 98) #vu8(254 255 0 99)))

;;; Decoding

(expect (bytevector->string #vu8() (utf-8)) "")
(expect (bytevector->string #vu8(13 13 10 10 13 133 133 13) (latin-1 'ls)) "\n\n\n\n\n\n")
(expect (bytevector->string #vu8(13 10 133) (latin-1 'none)) "\r\n\x85;")
(expect (map (lambda (bytes) (bytevector->string bytes (utf-16 'lf)))
             '(#vu8(0 97 32 40) #vu8(254 255 254 255) #vu8(255 254 61 216 0 222 13 0 10 0)))
        ("a\n" "\xfeff;" "\x1f600;\n"))
(expect (bytevector->string #vu8(216 0 0 97 220 0 0 98 1) (utf-16)) "\xfffd;a\xfffd;b\xfffd;")
;; An overlong form, a surrogate, a value past the last, and a sequence that is cut short.
(expect (bytevector->string #vu8(192 128 97 237 160 128 98 244 144 128 128 99 226 130)
                            (utf-8 'none 'ignore))
        "abc")
(expect (bytevector->string #vu8(226 130 97) (utf-8 'lf 'replace)) "\xfffd;a")

;; The error comes when the bytes are reached, and leaves the port past them.
(define (outcomes get bytes)
  (let ((in (open-bytevector-input-port bytes (utf-8 'lf 'raise))))
    (let next ()
      (let ((item (guard (problem ((i/o-decoding-error? problem) (eq? (i/o-error-port problem) in)))
                    (get in))))
        (if (eof-object? item) '() (cons item (next)))))))

(expect (outcomes get-char #vu8(97 255 98 206)) (#\a #t #\b #t))
(expect (outcomes get-line #vu8(97 10 98 255 99)) ("a" #t "c"))
(expect (outcomes get-string-all #vu8(97 255 98)) (#t "b"))
(expect (outcomes get-datum #vu8(40 41 255 49)) (() #t 1))
(expect (guard (problem (#t (condition-who problem)))
          (bytevector->string #vu8(255) (utf-8 'lf 'raise)))
        bytevector->string)

;; Characters and line endings that straddle the ends of buffers.
(define long (apply string-append (vector->list (make-vector 9001 "a\x1f600;\nλ\n"))))
(expect (map (lambda (it) (string=? (bytevector->string (string->bytevector long it) it) long))
             (list (utf-8 'crlf) (utf-8 'crnel 'raise) (utf-16 'crlf)))
        (#t #t #t))

;;; Binary ports that become textual

(expect (let* ((binary (open-bytevector-input-port #vu8(7 255 254 97 0)))
               (header (get-u8 binary))
               (in (transcoded-port binary (utf-16))))
          (list header (textual-port? in) (binary-port? in) (get-string-all in)
                (guard (problem ((assertion-violation? problem) 'closed)) (get-u8 binary))))
        (7 #t #f "a" closed))
(expect (let-values (((binary extract) (open-bytevector-output-port)))
          (put-u8 binary 255)
          (let ((out (transcoded-port binary (latin-1))))
            (display "é" out)
            (flush-output-port out)
            (extract)))
        #vu8(255 233))
(expect (call-with-bytevector-output-port (lambda (out) (put-datum out '(é))) (latin-1))
        #vu8(40 233 41))
(expect-error (transcoded-port (open-string-input-port "") (utf-8)))

;; Every position leads back to the same rest of the text.
(define (returns-everywhere? bytes transcoder)
  (let ((in (open-bytevector-input-port bytes transcoder)))
    (let next ((text (bytevector->string bytes transcoder)))
      (let ((position (port-position in)))
        (or (string=? text "")
            (and (equal? (get-string-all in) text)
                 (begin (set-port-position! in position)
                        (get-char in)
                        (next (substring text 1 (string-length text))))))))))

(expect (returns-everywhere? #vu8(97 206 187 13 10 255 98 13 99) (utf-8 'lf 'ignore)) #t)
(expect (returns-everywhere? #vu8(255 254 97 0 13 0 10 0 61 216 0 222 98 0) (utf-16 'lf)) #t)
(expect (returns-everywhere? #vu8(233 97 233 98) (latin-1)) #t)

(report)
