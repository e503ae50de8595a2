;; Folding, cutting and replacing go from match to match, empty ones too, within a range.
(import (scheme base) (scheme char) (srfi 115) (check))

(define (visits sre text . range)
  (define (visit after match text seen)
    (cons (list after (and match (regexp-match-submatch-start match 0))) seen))
  (reverse (apply regexp-fold sre visit '() text visit range)))

(expect (visits '(+ numeric) "a12b3c") ((0 1) (3 4) (5 #f)))
(expect (visits '(+ numeric) "a12b3c" 2 4) ((2 2) (3 #f)))
(expect (visits '(* numeric) "a1b") ((0 0) (0 1) (2 3) (3 #f)))
(expect (visits '(: bos "a") "aaa") ((0 0) (1 #f)))
(expect (regexp-fold 'word (lambda (after match text count) (+ count 1)) 0 "to be or") 3)

(expect (regexp-extract '(* numeric) "a12b3") ("12" "3"))
(expect (regexp-extract 'word "one two three" 1 9) ("ne" "two" "t"))
(expect (regexp-extract '(: (look-behind "a") "a") "aaa") ("a" "a"))
(expect (regexp-split '(* space) " a b ") ("" "a" "b" ""))
(expect (regexp-split "," "") (""))
(expect (regexp-split "," "a,b,c" 1 4) ("" "b" ""))
(expect (regexp-partition 'numeric "") (""))
(expect (regexp-partition 'numeric "12a3") ("" "1" "" "2" "a" "3"))
(expect (regexp-partition 'numeric "a1b") ("a" "1" "b"))

(expect (regexp-replace "b" "abcb" '("<" pre "|" 0 "|" post ">")) "a<a|b|cb>cb")
(expect (regexp-replace "b" "abcb" 'post 1 3) "cc")
(expect (regexp-replace "b" "abcb" "x" 0 #f 1) "abcx")
(expect (regexp-replace "b" "abcb" "x" 1 #f 2) "bcb")
(expect (regexp-replace-all '(: (-> k alpha) "=" (? (-> v numeric))) "a=1 b=" '(v k)) "1a b")
(expect (regexp-replace-all 'word "to be" (lambda (m) (string-upcase (regexp-match-submatch m 0))))
        "TO BE")
(expect (regexp-replace-all 'eol "a\nb" ";") "a;\nb;")
(expect (regexp-replace-all '(* "x") "axb" "-") "-a-b-")
(expect (regexp-replace-all "a" "aba" '()) "b")

;; Nothing is kept of a string or an SRE that may change.
(define text (string-copy "one two"))
(expect (regexp-extract "two" text) ("two"))
(string-set! text 5 #\o)
(expect (regexp-extract "two" text) ())

(define sre (list '+ (string #\o)))
(expect (regexp-extract sre text) ("o" "oo"))
(string-set! (cadr sre) 0 #\n)
(expect (regexp-extract sre text) ("n"))
(set-car! (regexp->sre (regexp '(+ "o"))) '?)
(expect (regexp->sre (regexp '(+ "o"))) (+ "o"))

(report)
