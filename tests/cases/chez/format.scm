;; The directives of format.
(import (chezscheme) (check))

;;; Objects and characters

(expect (format "~4a|~4@a|~5,,,'*s|~5,3,1a|" 'a 'b "c" 'd) "a   |   b|\"c\"**|d    |")
(expect (format "~s ~:s" '#{a b} '#{a b}) "#{a b} a")
(expect (format "~c~:c~:c~@c" #\a #\b #\space #\c) "ab<space>#\\c")
(expect (format "~va|~#a|" 3 'a 'b) "a  |b|")
(expect (format "~d fl~:@p, ~d bee~:p" 2 1) "2 flies, 1 bee")

;;; Integers

(expect (format "~4d|~4,'0d|~@d|~:d|~,,'.,2:d" 7 7 7 -1234567 12345)
        "   7|0007|+7|-1,234,567|1.23.45")
(expect (format "~8,'0b ~o ~x ~3r ~36r" 5 8 255 10 35) "00000101 10 FF 101 Z")
(expect (format "~4d~4d" 1.5 'a) " 1.5   a")
(expect (format "~r; ~r" 0 -2040019) "zero; minus two million forty thousand nineteen")
(expect (format "~@{~:r~^ ~}" 1 12 20 43 100) "first twelfth twentieth forty-third one hundredth")
(expect (format "~@r ~:@r ~@r" 1994 9 0) "MCMXCIV VIIII 0")

;;; Reals

(expect (format "~f ~f ~,2f ~7,3f ~@f" 1.5 2 3.14159 -1/3 0.5) "1.5 2.0 3.14  -0.333 +0.5")
(expect (format "~,0f ~,1f ~,2f ~,2f" 2.5 0.25 1.005 9.999) "3. 0.3 1.00 10.00")
(expect (format "~5f|~4,3f|~3,1,,'#f|~,1,2f" 3.14159 0.5 123.45 0.125) "3.142|.500|###|12.5")
(expect (format "~f ~,2f ~7f" 1e-7 +nan.0 -inf.0) "0.0000001 +nan.0  -inf.0")
(expect (format "~e ~,2e ~,2,2e ~e" 1234.5 9.999 0.00123 0) "1.2345e+3 1.00e+1 1.23e-03 0.0e+0")
(expect (format "~g ~g" 1.5 1e10) "1.5 1.0e+10")
(expect (format "~$ ~3,2,8$ ~@$" 3.14159 2 1) "3.14   02.000 +1.00")

;;; Layout

(expect (format "a~2%~3~~&b~&~&") "a\n\n~~~\nb\n")
(expect (with-output-to-string (lambda () (printf "~&a") (printf "~&b~%") (printf "~&c")))
        "a\nb\nc")
(expect (format "a~4tb~2,4tc~2@td") "a   b c  d")
(expect (format "a~
                 b")
        "ab")
(expect (format "~(A b~) ~:(a bC~) ~@(a B~) ~:@(a~)") "a b A Bc A b A")
(expect (format "~6<a~;b~>|~3<a~>|~3@<a~>|~5:@<a~>") "a    b|  a|a  |  a  ")

;;; Control

(expect (format "~[a~;b~]~[a~;b~]~[a~:;c~]~1[a~;b~]" 0 5 5) "acb")
(expect (format "~:[no~;yes~]~@[ <~a>~]~@[ <~a>~]" #t #f 1) "yes <1>")
(expect (format "~{~a~^, ~}|~:{~a=~a~:^ ~}|~2{~a~}" '(1 2) '((a 1) (b 2)) '(1 2 3))
        "1, 2|a=1 b=2|12")
(expect (format "~{~a~#[~; and ~:;, ~]~}" '(1 2 3)) "1, 2 and 3")
(expect (format "~{x~:}~{~}" '() "<~a>" '(1 2)) "x<1><2>")
(expect (format "~a~:*~a~*~a~0@*~a" 1 2 3) "1131")
(expect (format "~?~@?" "~a~a" '(1 2) "~a" 3) "123")
(expect (format "~a~^ and ~a" 1) "1")

;;; Mistakes

(define (refusal control . arguments)
  (guard (c ((assertion-violation? c) (condition-who c)))
    (apply format control arguments)))

(expect (map refusal '("~" "~a" "~q" "~{" "~]" "~(~;~)" "~'" "~-a" "~:*" "~1,2%" "~'x%"))
        (format format format format format format format format format format format))
(expect (list (refusal "" 1) (refusal "~f" 'a) (refusal "~c" 1) (refusal "~{a~}" '(1))
              (refusal "~{~a~}" 1) (refusal "~1r" 1) (refusal "~:[a~]" 1) (refusal "~va" -1 1))
        (format format format format format format format format))
(report)
