;; A pattern that needs no backtracking never backtracks. What passes a limit raises, and does not hang.
(import (scheme base) (only (rnrs) implementation-restriction-violation?) (cargo-scheme regex) (check))

(define (nested depth wrap)
  (if (= depth 0) "a" (wrap (nested (- depth 1) wrap))))

(define (message thunk)
  (guard (e ((error-object? e) (error-object-message e))) (thunk)))

(define many (make-string 200000 #\a))

(expect (regexp-search '(: (* (* "a")) "b") many) #f)
(expect (regexp-search (string->regexp "(a|aa)+$") (string-append many "!")) #f)
(expect (regexp-match-submatch-end (regexp-matches '(or (: (* ($ (+ "a"))) "b") ($ (* "a"))) many) 2)
        200000)
(expect (regexp-matches? '(* (neg-look-ahead "b") ($ any)) many) #t)

(expect (guard (e (#t (implementation-restriction-violation? e)))
          (regexp-search '(: (* ($ (+ "a"))) (backref 1) "b") (make-string 60 #\a)))
        #t)

(expect (regexp-matches? (nested 120 (lambda (sre) `(* ($ "b" ,sre)))) "bb") #t)
(expect (message (lambda () (regexp (nested 100000 (lambda (sre) `(* ,sre))))))
        "the pattern nests more than 250 deep")
(expect (message (lambda () (string->regexp (make-string 100000 #\())))
        "the pattern nests more than 250 deep")
(expect (message (lambda () (string->regexp "((a{1000}){1000}){1000}")))
        "the pattern has more than 250000 parts, with its repetitions written out")
(expect (valid-sre? (nested 100 (lambda (sre) `(: ,sre ,sre)))) #f)

(define circular (list ': "a"))
(set-cdr! (cdr circular) (cdr circular))
(expect-error (regexp circular))
(set-cdr! circular (list circular))
(expect-error (regexp circular))

;; More distinct characters than one byte can tell apart
(define (ideograph n) (integer->char (+ #x4e00 n)))
(define words
  (do ((n 0 (+ n 2)) (words '() (cons (string (ideograph n) (ideograph (+ n 1))) words)))
      ((= n 2000) words)))
(expect (regexp-extract `(word (or ,@words)) (string-append (car words) " " (cadr words) "x"))
        ("嗎嗏"))

(report)
