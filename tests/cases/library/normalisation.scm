;; Unicode's normalisation forms, and words in title case.
(import (rnrs) (check))

;; NFD, NFC, NFKD and NFKC, as code points.
(define (forms . codes)
  (let ((text (list->string (map integer->char codes))))
    (apply values
           (map (lambda (normalise) (map char->integer (string->list (normalise text))))
                (list string-normalize-nfd string-normalize-nfc
                      string-normalize-nfkd string-normalize-nfkc)))))

(expect (forms) () () () ())
;; The ohm sign is a singleton, which never comes back.
(expect (forms #x2126) (#x3A9) (#x3A9) (#x3A9) (#x3A9))
;; Marks are put in order of class, and the first that can composes.
(expect (forms #x65 #x302 #x323) (#x65 #x323 #x302) (#x1EC7) (#x65 #x323 #x302) (#x1EC7))
;; A mark of the same class blocks the next.
(expect (forms #x61 #x305 #x301) (#x61 #x305 #x301) (#x61 #x305 #x301)
        (#x61 #x305 #x301) (#x61 #x305 #x301))
;; A letter that is excluded from composition.
(expect (forms #x958) (#x915 #x93C) (#x915 #x93C) (#x915 #x93C) (#x915 #x93C))
;; Hangul is taken apart and put together by rule.
(expect (forms #xD558 #x11AB) (#x1112 #x1161 #x11AB) (#xD55C) (#x1112 #x1161 #x11AB) (#xD55C))
;; A compatibility decomposition, which then composes in part.
(expect (forms #x1C6) (#x1C6) (#x1C6) (#x64 #x7A #x30C) (#x64 #x17E))
(expect (string-length (string-normalize-nfkd "\xFDFA;")) 18)
(expect-error (string-normalize-nfc 'text))

(expect (map string-titlecase '("o'CLOCK" "c:a" "ab: cd" "b2.b" "n-TH"))
        ("O'clock" "C:a" "Ab: Cd" "B2.B" "N-Th"))
(report)
