;; A gensym is a symbol that no spelling gives, wherever it travels.
(import (chezscheme) (check))

(define (reread datum) (read (open-input-string (format "~s" datum))))

(expect (map gensym? (list (gensym) 'a "a" '#{a b})) (#t #f #f #t))
(expect (symbol? (gensym)) #t)
(expect (symbol->string (gensym "name")) "name")
(expect (eq? (gensym "name") (gensym "name")) #f)
(expect (let ((g (gensym "name"))) (eq? g (string->symbol (symbol->string g)))) #f)
(expect (gensym->unique-string '#{a b-1}) "b-1")
(expect (gensym "a" "b") #{a b})
(expect (let ((g (gensym "two words"))) (eq? g (reread g))) #t)
(expect (format "~s ~a" '#{a 0b} '#{a 0b}) "#{a 0b} a")
(expect (let ((name (string #\xffff #\1 #\: #\a #\b)))
          (list (gensym? (string->symbol name))
                (equal? name (symbol->string (string->symbol name)))))
        (#f #t))
(expect-error (gensym->unique-string 'a))
(expect-error (gensym 'a))

;; As identifiers, and as what a transformer quotes.
(define (#{twice one} x) (* 2 x))
(define (#{twice other} x) (list x x))
(define twice 'plain)
(expect (list (#{twice one} 1) (#{twice other} 1) twice) (2 (1 1) plain))
(expect (format "~a" (hidden #{twice one})) "#<procedure twice>")

(define-syntax define-secret
  (lambda (form)
    (syntax-case form ()
      ((keyword value name)
       (with-syntax ((secret (datum->syntax #'keyword (gensym "twice"))))
         #'(begin (define secret 'hidden) (define (value) secret) (define (name) 'secret)))))))

(define-secret value name)
(define-secret other-value other-name)
(expect (list (value) twice (gensym? (name)) (symbol->string (name))) (hidden plain #t "twice"))
(expect (list (eq? (name) (reread (name))) (eq? (name) (other-name))) (#t #f))
(report)
