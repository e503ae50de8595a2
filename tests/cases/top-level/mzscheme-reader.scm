#!mzscheme
;;; Keywords, byte strings and escapes, and the parameters that turn parts of the syntax off.

(require (library (check)))

(define (read-from text)
  (with-handlers ([exn:fail:read? (lambda (problem) 'refused)]) (read (open-input-string text))))
(define (without switch text) (parameterize ([switch #f]) (read-from text)))

(expect (list (keyword? #:size) (symbol? #:size) (keyword->string '#:size)) (#t #f "size"))
(expect (eq? (car '(#:size)) (string->keyword "size")) #t)
(expect (format "~s" (read-from "(#:a 1)")) "(#:a 1)")
(expect (format "~e~n~~e~v" "a" 1) "\"a\"\n~e1")
(expect (case #:b [(#:a) 1] [(#:b) 2]) 2)
(expect (bytes->list #"a\0\377") (97 0 255))
(expect (map char->integer (string->list "\u3bb\x41z\x41;\e\101")) (955 65 122 65 27 65))

(expect (without read-case-sensitive "(Up #csUp)") (up Up))
(expect (without read-square-bracket-as-paren "[a]") refused)
(expect (without read-curly-brace-as-paren "{a}") refused)
(expect (without read-accept-box "#&a") refused)
(expect (without read-accept-graph "(#0=a #0#)") refused)
(expect (without read-accept-dot "(a . b)") refused)
(expect (without read-accept-quasiquote "`a") refused)
(expect (symbol->string (without read-accept-bar-quote "a|b")) "a|b")
(expect (without read-decimal-as-inexact "(1.5 #i1.5 +inf.0)") (3/2 1.5 +inf.0))
(expect (read-from "([a] {b} 1.5)") ((a) (b) 1.5))
(report)
