;;; Integers in English words and in Roman numerals, for `~r`. Where there are none, in digits.

(define-library (cargo-scheme format words)
  (export cardinal-text ordinal-text roman-text)
  (import (cargo-scheme primitives))
  (begin
    (define cardinals
      '#("zero" "one" "two" "three" "four" "five" "six" "seven" "eight" "nine" "ten" "eleven"
         "twelve" "thirteen" "fourteen" "fifteen" "sixteen" "seventeen" "eighteen" "nineteen"))

    (define irregular-ordinals
      '((1 . "first") (2 . "second") (3 . "third") (5 . "fifth") (8 . "eighth") (9 . "ninth")
        (12 . "twelfth")))

    (define tens '#("twent" "thirt" "fort" "fift" "sixt" "sevent" "eight" "ninet"))

    (define scales
      '((1000000000000 . " trillion") (1000000000 . " billion") (1000000 . " million")
        (1000 . " thousand") (100 . " hundred")))

    (define (words n ordinal?)
      (define (ending) (if ordinal? "th" ""))
      (define (and-then separator rest) (string-append separator (words rest ordinal?)))
      (cond ((>= (abs n) 1000000000000000) (string-append (number->string n) (ending)))
            ((< n 0) (and-then "minus " (- n)))
            ((and ordinal? (assv n irregular-ordinals)) => cdr)
            ((< n 20) (string-append (vector-ref cardinals n) (ending)))
            ((< n 100)
             (string-append (vector-ref tens (- (quotient n 10) 2))
                            (cond ((> (remainder n 10) 0) (and-then "y-" (remainder n 10)))
                                  (ordinal? "ieth")
                                  (else "y"))))
            (else
             (let loop ((scales scales))
               (let ((unit (caar scales)))
                 (if (< n unit)
                     (loop (cdr scales))
                     (string-append (words (quotient n unit) #f)
                                    (cdar scales)
                                    (if (> (remainder n unit) 0)
                                        (and-then " " (remainder n unit))
                                        (ending)))))))))

    (define (cardinal-text n) (words n #f))
    (define (ordinal-text n) (words n #t))

    (define numerals
      '((1000 . "M") (900 . "CM") (500 . "D") (400 . "CD") (100 . "C") (90 . "XC") (50 . "L")
        (40 . "XL") (10 . "X") (9 . "IX") (5 . "V") (4 . "IV") (1 . "I")))

    ;; The old style never subtracts: four is IIII.
    (define (roman-text n old-style?)
      (if (< 0 n (if old-style? 5000 4000))
          (let loop ((n n) (numerals numerals))
            (cond ((= n 0) "")
                  ((or (< n (caar numerals)) (and old-style? (> (string-length (cdar numerals)) 1)))
                   (loop n (cdr numerals)))
                  (else (string-append (cdar numerals) (loop (- n (caar numerals)) numerals)))))
          (number->string n)))))
