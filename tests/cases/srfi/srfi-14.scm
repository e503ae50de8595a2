;;; SRFI 14.

(import (scheme base) (scheme char) (srfi 14) (check) (blame))

(define (set text) (string->char-set text))
(define (texts . sets) (map char-set->string sets))
(define (in-ascii set) (char-set->string (char-set-intersection set char-set:ascii)))
(define (codes set) (map char->integer (char-set->list set)))

;;; Comparisons

(expect (map char-set? (list (char-set) char-set:letter "a" #\a)) (#t #t #f #f))
(expect (list (char-set=) (char-set= (set "a")) (char-set= (set "abc") (set "cbaa") (set "bca")))
        (#t #t #t))
(expect (list (char-set= (set "ab") (set "a")) (char-set= (set "a") (set "a") (set "b"))) (#f #f))
(expect (list (char-set<=) (char-set<= (set "") (set "b") (set "abc") char-set:letter)) (#t #t))
(expect (char-set<= (set "ac") (set "ab")) #f)
(expect (= (char-set-hash char-set:digit) (char-set-hash (char-set-copy char-set:digit) 0)) #t)
(expect (= (char-set-hash (set "ab")) (char-set-hash (ucs-range->char-set 97 99))) #t)
(expect (= (char-set-hash (set "ab")) (char-set-hash (set "ac"))) #f)
(expect (<= 0 (char-set-hash char-set:graphic 7) 6) #t)
(expect-blame (char-set= (set "a") (set "b") "c"))
(expect-blame (char-set-hash (set "a") -1))

;;; Traversals

(define (by-cursor set)
  (do ((cursor (char-set-cursor set) (char-set-cursor-next set cursor))
       (chars '() (cons (char-set-ref set cursor) chars)))
      ((end-of-char-set? cursor) (reverse chars))))

(expect (by-cursor (set "xba\x10ffff;\x0;")) (#\x0 #\a #\b #\x #\x10ffff))
(expect (by-cursor char-set:empty) ())
(expect-blame (char-set-ref char-set:empty (char-set-cursor char-set:empty)))
(expect-blame (char-set-cursor-next char-set:empty (char-set-cursor char-set:empty)))
(expect (char-set-fold cons '(end) (set "acb")) (#\c #\b #\a end))
(expect (effects (char-set-for-each note (set "za"))) (#\a #\z))
(expect (texts (char-set-map char-upcase (set "aAb1"))) ("1AB"))
(expect (list (char-set-size (set "abba")) (char-set-count char-numeric? (set "a12"))) (2 2))
(expect (char-set->list (set "λa")) (#\a #\λ))
(expect (map (lambda (c) (char-set-contains? (set "bcx") c)) (string->list "abcdwxy"))
        (#f #t #t #f #f #t #f))
(expect (list (char-set-any digit-value (set "!7a")) (char-set-any values (set ""))) (7 #f))
(expect (list (char-set-every char-numeric? (set "1a")) (char-set-every not (set ""))) (#f #t))
(expect (char-set-every char-numeric? (set "12")) #t)
(expect-blame (char-set-contains? (set "a") "a"))
(expect-blame (char-set-contains? "a" #\a))
(expect-blame (char-set-map char->integer (set "a")))

;;; Constructors

(expect (texts (char-set) (char-set #\b #\a #\b)) ("" "ab"))
(expect (texts (list->char-set '(#\b)) (list->char-set '(#\b) (set "a"))
               (list->char-set! '(#\b) (set "c")))
        ("b" "ab" "bc"))
(expect (texts (string->char-set "b" (set "a")) (string->char-set! "b" (set "c"))) ("ab" "bc"))
(expect (texts (char-set-unfold null? car cdr '(#\b))
               (char-set-unfold null? car cdr '(#\b) (set "a"))
               (char-set-unfold! null? car cdr '(#\b) (set "c")))
        ("b" "ab" "bc"))
(expect (texts (char-set-filter char-numeric? (set "1a"))
               (char-set-filter char-numeric? (set "1a") (set "b"))
               (char-set-filter! char-numeric? (set "1a") (set "c")))
        ("1" "1b" "1c"))
(expect (texts (ucs-range->char-set 97 97) (ucs-range->char-set 97 100 #t)
               (ucs-range->char-set 97 99 #f (set "z")) (ucs-range->char-set! 97 99 #t (set "c")))
        ("" "abc" "abz" "abc"))
(expect (codes (ucs-range->char-set #xd7ff #xe001)) (#xd7ff #xe000))
(expect (codes (ucs-range->char-set #x10ffff (expt 2 70))) (#x10ffff))
(expect (texts (->char-set #\a) (->char-set "ba") (->char-set (set "c"))) ("a" "ab" "c"))
(expect (let* ((original (set "a")) (copy (char-set-adjoin! (char-set-copy original) #\b)))
          (texts original copy))
        ("a" "ab"))
(expect-blame (char-set #\a 1))
(expect-blame (list->char-set '(#\a) "base"))
(expect-blame (string->char-set 'a))
(expect-blame (ucs-range->char-set 2 1))
(expect-blame (->char-set 1))

;;; Algebra

(expect (texts (char-set-adjoin (set "ac") #\b #\a) (char-set-adjoin! (set "a"))) ("abc" "a"))
(expect (texts (char-set-delete (set "abc") #\b #\z) (char-set-delete! (set "a") #\a)) ("ac" ""))
(expect (texts (char-set-union) (char-set-union (set "ab") (set "bc") (set "x"))
               (char-set-union! (set "a") (set "b")))
        ("" "abcx" "ab"))
(expect (texts (char-set-intersection (set "abcd") (set "bcde") (set "ad"))
               (char-set-intersection! (set "ab") (set "cd")))
        ("d" ""))
(expect (texts (char-set-difference (set "ab"))
               (char-set-difference (set "abcd") (set "b") (set "d"))
               (char-set-difference! (set "ab") (set "a")))
        ("ab" "ac" "b"))
(expect (texts (char-set-xor) (char-set-xor (set "abc") (set "bcd") (set "ce"))
               (char-set-xor! (set "ab") (set "bc")))
        ("" "acde" "ac"))
(expect (call-with-values (lambda () (char-set-diff+intersection (set "abc") (set "a") (set "cd")))
          texts)
        ("b" "ac"))
(expect (call-with-values (lambda () (char-set-diff+intersection! (set "ab") (set "bc"))) texts)
        ("a" "b"))
(expect (char-set= (char-set-intersection) (char-set-complement (char-set)) char-set:full) #t)
(expect (char-set= (char-set-complement! (char-set-complement char-set:letter)) char-set:letter) #t)
(expect (char-set-size (char-set-complement (set "ab"))) 1112062)
(expect-blame (char-set-union (set "a") #\b))

;;; The standard sets

(expect (map in-ascii (list char-set:lower-case char-set:upper-case char-set:title-case
                            char-set:digit char-set:hex-digit))
        ("abcdefghijklmnopqrstuvwxyz" "ABCDEFGHIJKLMNOPQRSTUVWXYZ" ""
         "0123456789" "0123456789ABCDEFabcdef"))
(expect (map in-ascii
             (list char-set:punctuation char-set:symbol char-set:whitespace char-set:blank))
        ("!\"#%&'()*,-./:;?@[\\]_{}" "$+<=>^`|~" "\t\n\xb;\xc;\r " "\t "))
(expect (map (lambda (set) (string-length (in-ascii set)))
             (list char-set:letter char-set:letter+digit char-set:graphic char-set:printing
                   char-set:iso-control))
        (52 62 94 100 33))
(expect (map char-set-size (list char-set:empty char-set:ascii char-set:iso-control char-set:full
                                 char-set:title-case char-set:whitespace char-set:blank))
        (0 128 65 1112064 31 25 18))
(expect (map char-set-contains?
             (list char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
                   char-set:digit char-set:punctuation char-set:symbol char-set:graphic)
             (list #\λ #\Ж #\ǅ #\x20000 #\٤ #\¿ #\€ #\xe0100))
        (#t #t #t #t #t #t #t #t))
(expect (char-set= char-set:letter+digit (char-set-union char-set:letter char-set:digit)) #t)
(expect (char-set= char-set:printing (char-set-union char-set:graphic char-set:whitespace)) #t)

(define (agrees? set predicate)
  (let ((some (ucs-range->char-set 0 #x3100)))
    (char-set= (char-set-intersection set some) (char-set-filter predicate some))))
(expect (map agrees?
             (list char-set:letter char-set:digit char-set:whitespace char-set:lower-case)
             (list char-alphabetic? char-numeric? char-whitespace? char-lower-case?))
        (#t #t #t #t))

(report)
