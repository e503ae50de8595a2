;; Each form of SRE matches what SRFI 115 says that it does.
(import (scheme base) (srfi 14) (srfi 115) (check))

(define (found sre text . range)
  (let ((match (apply regexp-search sre text range)))
    (and match (regexp-match->list match))))

;; Repetition
(expect (found '(= 2 "ab") "abababa") ("abab"))
(expect (found '(at-least 3 "a") "aa aaaa") ("aaaa"))
(expect (found '(** 2 3 numeric) "1 23456") ("234"))
(expect (found '(**? 2 4 numeric) "23456") ("23"))
(expect (found '(: ($ (?? "a")) ($ (* "a"))) "aa") ("aa" "" "aa"))
(expect (found '(: (= 0 ($ "a")) "b") "ab") ("b" #f))
(expect (found '(* (* "a")) "aab") ("aa"))
(expect (found '(+ (or ($ "a") ($ "b"))) "ab") ("ab" "a" "b"))

;; The longest match is chosen, unless a repetition is not greedy.
(expect (found '(or "<" "<=" "<=>") "a <= b") ("<="))
(expect (found '(: ($ (or "a" "ab")) ($ (? "bcd"))) "abcd") ("abcd" "a" "bcd"))
(expect (found '(or (: (*? any) "b") (: (*? any) "a")) "ab") ("ab"))
(expect (regexp-matches? '(: (*? "a") (or "b" "bc")) "aabc") #t)
(expect (regexp-matches? '(: (look-ahead "a") (or "a" "ab")) "ab") #t)

;; Sets
(expect (found '(+ (- alpha ("aeiou"))) "a rhythm") ("rhythm"))
(expect (found '(+ (& lower (/ #\a "m"))) "Zebra") ("eb"))
(expect (found '(+ (char-set "+-")) "1-+2") ("-+"))
(expect (found '(or) "a") #f)
(expect (found '(and) "é") ("é"))
(expect (found '(+ nonl) "\r\nab\rc") ("ab"))
(expect (found '(+ punct) "a+¿!") ("¿!"))
(expect (found '(+ symbol) "a!+€") ("+€"))
(expect (found '(+ xdigit) "xBeefs") ("Beef"))
(expect (found '(w/ascii (+ (~ "a"))) "aébc") ("bc"))
(expect (found `(+ ,char-set:upper-case) "aÉBc") ("ÉB"))
(expect (found `(+ (~ ,(char-set-complement (string->char-set "xé")))) "aéxb") ("éx"))
(expect (found `(+ ,char-set:full) "a\x10ffff;") ("a\x10ffff;"))
(expect (found char-set:empty "a") #f)

;; Case
(expect (found '(w/nocase "σας") "ΣΑΣ") ("ΣΑΣ"))
(expect (found '(w/nocase (~ ("Aab"))) "B") #f)
(expect (found '(w/nocase "a" (w/case "b")) "AB Ab") ("Ab"))
(expect (found '(w/nocase (+ upper)) "1aÉ") ("aÉ"))
(expect (found '(w/nocase "k") "\x212a;") ("\x212a;"))
(expect (found '(w/ascii (w/nocase "ké")) "\x212a;é KÉ Ké") ("Ké"))
(expect (found '(w/nocase ($ (+ alpha)) " " (backref 1)) "Été éTÉ") ("Été éTÉ" "Été"))

;; Boundaries, for which the range is the whole string
(expect (regexp-extract '(: bol (+ alpha) eol) "a\r\nb\rc d\ne") ("a" "b" "e"))
(expect (found '(: "\r" bol) "\r\n") #f)
(expect (regexp-extract 'word "naïve_1, 東京!") ("naïve_1" "東京"))
(expect (regexp-extract '(w/ascii word) "naïve") ("na" "ve"))
(expect (regexp-extract '(word+ lower) "one Two three") ("one" "three"))
(expect (found '(: bow (+ alpha) (w/ascii eow)) "naïve!") ("naïve"))
(expect (found '(: nwb "é" nwb) "é créé") ("é"))
(expect (found '(: bos bow "b" eow eos) "abc" 1 2) ("b"))
(expect (found '(: (look-behind "a") "b") "ab" 1) #f)

;; Graphemes
(expect (map string-length (regexp-extract 'grapheme "e\x301;\r\n🇫🇷🇩🇪👩\x200d;🔬\x1112;\x1161;\x11ab;"))
        (2 2 2 2 3 3))
(expect (regexp-matches? '(= 2 grapheme) "e\x301;") #f)
(expect (found '(: (look-behind ($ grapheme)) "!") "ae\x301;!") ("!" "e\x301;"))
(expect (found '(: "e" eog) "e\x301;") #f)
(expect (regexp-matches? '(w/ascii (= 2 grapheme)) "\r\n") #t)

;; Submatches, look-around and back-references
(expect (found '(: (w/nocapture ($ "a") (-> b "b")) ($ "c")) "abc") ("abc" "c"))
(expect (found '(: (-> key alpha) ($ numeric) (? (-> unit "px"))) "a1") ("a1" "a" "1" #f))
(expect (regexp-match-submatch-start (regexp-search '(: "a" (? (-> unit "px"))) "a") 'unit) #f)
(expect (regexp-match-count (regexp-matches '(: ($ "a") (? ($ "b"))) "[a]" 1 2)) 2)
(expect (regexp-match-submatch (regexp-search '(or (-> x "a") (-> x "b")) "b") 'x) "b")
(expect (found '(: (-> q ("'\"")) (*? any) (backref q)) "say \"it's\"") ("\"it's\"" "\""))
(expect (found '(: (? ($ "a")) "b" (backref 1)) "b") #f)
(expect (found '(: (look-behind ($ (+ alpha)) (* space)) "=") "key  = 1") ("=" "key"))
(expect (found '(: (look-ahead ($ (+ alpha))) any) "abc") ("a" "abc"))
(expect (found '(: (neg-look-ahead ($ "a") "x") any) "ab") ("a" #f))

;; Back to an SRE
(expect (regexp->sre (rx (+ "a") ,(string #\b))) (: (+ "a") "b"))
(expect (char-set->sre (string->char-set "abcx")) (/ "acxx"))
(expect (regexp-extract (char-set->sre char-set:digit) "a1٢") ("1" "٢"))
(expect (found (char-set->sre char-set:empty) "a") #f)

(expect (cond-expand ((and srfi-115 regexp-non-greedy regexp-look-around regexp-backrefs regexp-unicode)
                      'all))
        all)

(report)
