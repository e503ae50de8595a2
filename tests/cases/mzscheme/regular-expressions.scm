;; Regexps search strings, byte strings and ports. The results are those of Racket's `mzscheme`.
(module regular-expressions mzscheme
  ;; Byte strings are written alike in both.
  (define (plain x)
    (cond ((bytes? x) (vector (bytes->string/utf-8 x)))
          ((pair? x) (cons (plain (car x)) (plain (cdr x))))
          (else x)))
  (define (show . results) (write (plain results)) (newline))
  (define (fails? thunk) (with-handlers ((exn:fail? (lambda (e) #t))) (thunk) #f))

  (show #rx"a\\." #px#"b" (regexp "c") (object-name #rx"d") (equal? #rx"a" (regexp "a")))
  (show (regexp? #rx"a") (regexp? #rx#"a") (byte-regexp? #rx#"a") (pregexp? #px"a") (regexp? "a"))
  (define-syntax (literal form) #'#rx"m+")
  (show (regexp-match (literal) "summer") (regexp-match (car '(#rx"u.")) "summer"))

  (show (regexp-match #rx"(x)?(-[0-9]*)+" "a-12--345b") (regexp-match "x." "12x4x6" 3))
  (show (regexp-match #rx"^b.$" "ab\nc" 1 3) (regexp-match #rx"(?m:^b.*$)" "a\nb\nc"))
  (show (regexp-match #rx"a{2}\\d[\\]" "a{2}d\\") (regexp-match #px"(\\d{2})\\1\\b" "1212 "))
  (show (regexp-match #rx"(?i:É)(?<=.)(?!x)" "é") (regexp-match #px"\\p{Lu}[[:alpha:]]" "aÉb"))
  (show (regexp-match #rx"(<)?a(?(1)>|!)" "<a! <a>") (regexp-match? #rx"b" (string->path "a/b")))

  (show (regexp-match #rx"é." (string->bytes/utf-8 "café東")) (regexp-match #rx#"f.." "café"))
  (show (regexp-match-positions #rx"b" "éébb") (regexp-match-positions #rx#"b" "éébb" 3))
  (show (regexp-match-positions #rx"." #"\377a") (regexp-match-positions #"." #"\377a"))

  (let ((in (open-input-string "één, twee; drie")) (skipped (open-output-string)))
    (show (regexp-match-peek #rx"[a-z]+" in 5) (regexp-match-peek-positions #rx"," in))
    (show (regexp-match-peek-immediate #rx"x" in) (regexp-match-peek-positions-immediate "n" in))
    (show (regexp-match #rx" (t)(?=(w..))" in 0 #f skipped) (get-output-string skipped))
    (show (regexp-match #rx"d" in 1 4) (read-line in)))
  (let ((in (open-input-bytes #"abc")))
    (show (regexp-match-positions #rx"b" in) (regexp-match #rx"x" in) (eof-object? (read-byte in))))

  (show (regexp-replace #rx"(a)(x)?" "bab" "[&|\\0|\\1|\\2|\\&|\\\\|\\1\\$1]"))
  (show (regexp-replace* #rx"x*" "axb" "-") (regexp-replace* #rx"^a" "aaa" "-"))
  (show (regexp-replace* #rx"(.)=(.)" "a=1 b=2" (lambda (all key value) (string-append value key))))
  (show (regexp-replace* #rx#"a" "banana" "é") (regexp-replace "n" #"banana" #"&&"))

  (show (map fails?
             (list (lambda () (regexp "(a")) (lambda () (regexp "a**")) (lambda () (pregexp "\\q"))
                   (lambda () (regexp "[a-c-e]")) (lambda () (regexp-match #rx"a" 'a))
                   (lambda () (regexp-match #rx"a" "a" 2))
                   (lambda () (regexp-replace #rx"a" "a" #"b"))))))

(require regular-expressions)
