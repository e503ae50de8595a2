;; A bad pattern or argument raises a condition that says what is wrong, and where.
(import (scheme base) (scheme write) (only (rnrs) condition-who who-condition?) (cargo-scheme regex))

(define-syntax show-errors
  (syntax-rules ()
    ((_ expression ...) (begin (show-error (lambda () expression)) ...))))

(define (show-error thunk)
  (guard (e ((error-object? e)
             (display (condition-who e))
             (display ": ")
             (display (error-object-message e))
             (display " ")
             (write (error-object-irritants e))
             (newline)))
    (thunk)))

(for-each (lambda (text) (show-error (lambda () (string->regexp text))))
          '("a(b" "é)" "[a" "a**" "+" "a{3,2}" "[z-a]" "a\\" "\\q" "(a)\\2" "(?z)" "(?<1>a)" "\\k<a>"
            "\\x{110000}" "\\p{Klingon}" "[[:vowel:]]"))

(show-errors
 (regexp '(: "a" (repeat "b")))
 (regexp '(+ letters))
 (regexp '(* 1))
 (regexp '(: "a" . "b"))
 (regexp '(= "a"))
 (regexp '(** 3 2 "a"))
 (regexp '(~ "ab"))
 (regexp '(/ "abc"))
 (regexp '(-> "name" "a"))
 (regexp '(: ($ "a") (backref 2)))
 (regexp-search '(backref x) "a")
 (regexp-search "a" 'a)
 (regexp-split "a" "abc" 2 1)
 (regexp-match-submatch (regexp-search "a" "a") 1)
 (regexp-match-submatch-end (regexp-search "a" "a") 'name)
 (regexp-match->list #f)
 (regexp-replace "a" "b" 1)
 (regexp-replace-all "a" "a" #\b)
 (regexp-replace-all "a" "a" (lambda (match) 1))
 (char-set->sre "abc"))
