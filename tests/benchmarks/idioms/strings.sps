;;; Strings, characters and symbols. A word has 8 characters, and a line has 64.

(import (chezscheme) (timing))

(inputs (word (string-copy "keyboard"))
        (line (string-copy "A benchmark of 64 characters, with Capitals, commas and a stop. "))
        (same-line (string-copy line))
        (later-line (string-append (substring line 0 60) "zzzz"))
        (greek (list->string (map (lambda (n) (integer->char (+ 945 (mod n 17)))) (iota 64))))
        (words (make-list 10 word))
        (characters (string->list line))
        (buffer (make-string 64 #\space))
        (eight 8)
        (seen #f))

(define-syntax pick
  (syntax-rules ()
    ((_ text i) (string-ref text (fxand i 63)))))

;;; Strings

(idiom "string-ref, over a line" (i)
  (do ((k 0 (+ k 1))
       (spaces 0 (if (char=? (string-ref line k) #\space) (+ spaces 1) spaces)))
      ((= k (string-length line)) spaces)))

(idiom "string-set!" (i) (string-set! buffer (fxand i 63) (pick line i)))
(idiom "string, of a character" (i) (string (pick line i)))
(idiom "make-string" (i) (make-string eight #\-))
(idiom "string-append, 2 words" (i) (string-append word word))
(idiom "string-append, 5 pieces" (i) (string-append "<" word ">" line "\n"))
(idiom "apply string-append" (i) (apply string-append words))
(idiom "substring" (i) (substring line eight 24))
(idiom "string-copy" (i) (string-copy line))
(idiom "string-copy!" (i) (string-copy! line 0 buffer eight 48))
(idiom "string=?, equal" (i) (string=? line same-line))
(idiom "string=?, unequal" (i) (string=? word line))
(idiom "string<?" (i) (string<? line later-line))
(idiom "string-ci=?" (i) (string-ci=? line same-line))
(idiom "string-upcase" (i) (string-upcase line))
(idiom "string-downcase, Greek" (i) (string-downcase greek))
(idiom "string->list" (i) (string->list line))
(idiom "list->string" (i) (list->string characters))
(idiom "string-for-each" (i) (string-for-each (lambda (c) (set! seen c)) line))
(idiom "string-hash" (i) (string-hash line))

(inputs (line-bytes (string->utf8 line)) (greek-bytes (string->utf8 greek)))

(idiom "string->utf8" (i) (string->utf8 line))
(idiom "string->utf8, Greek" (i) (string->utf8 greek))
(idiom "utf8->string" (i) (utf8->string line-bytes))
(idiom "utf8->string, Greek" (i) (utf8->string greek-bytes))

;;; Characters

(idiom "char->integer and back" (i) (integer->char (+ (char->integer (pick line i)) eight)))
(idiom "char<=?, a range" (i) (char<=? #\a (pick line i) #\z))
(idiom "char-ci=?" (i) (char-ci=? (pick line i) #\c))
(idiom "char-upcase" (i) (char-upcase (pick line i)))
(idiom "char-upcase, Greek" (i) (char-upcase (pick greek i)))
(idiom "char-alphabetic?" (i) (char-alphabetic? (pick line i)))
(idiom "char-alphabetic?, Greek" (i) (char-alphabetic? (pick greek i)))
(idiom "char-numeric? and -whitespace?" (i)
  (let ((c (pick line i))) (or (char-numeric? c) (char-whitespace? c))))
(idiom "char-general-category" (i) (char-general-category (pick line i)))

;;; Symbols

(inputs (name 'keyboard))

(idiom "symbol->string" (i) (symbol->string name))
(idiom "string->symbol, seen before" (i) (string->symbol word))
(idiom "string->symbol, numbered" (i) (string->symbol (string-append word (number->string i))))
(idiom "symbol-hash" (i) (symbol-hash name))
(idiom "gensym" (i) (gensym))
(idiom "putprop and getprop" (i) (begin (putprop name 'size i) (getprop name 'size)))
