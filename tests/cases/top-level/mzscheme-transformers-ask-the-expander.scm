#!mzscheme
;;; local-expand, the syntax-local procedures, and the other ways to bind keywords.

(require (library (check)))

(define-syntax (where form)
  (let ([context (syntax-local-context)]) #`'#,(if (pair? context) 'body context)))
(define-syntax (own-name form) #`'#,(syntax-local-name))
(expect (list (where) (let () (where))) (expression body))
(expect (let ([tree (own-name)]) tree) tree)

;; It finds the definitions in a body, through macros that the body itself defines.
(define-syntax (defined-names form)
  (let ([definitions (syntax-local-make-definition-context)])
    (let scan ([forms (cdr (syntax->list form))] [names '()])
      (if (null? forms)
          #`'#,(reverse names)
          (syntax-case (local-expand (car forms) '(here) (list #'define-syntaxes) definitions)
              (begin define-values define-syntaxes)
            [(begin . inner) (scan (append (syntax->list #'inner) (cdr forms)) names)]
            [(define-values (name) value) (scan (cdr forms) (cons #'name names))]
            [(define-syntaxes keywords value)
             (begin (syntax-local-bind-syntaxes (syntax->list #'keywords) #'value definitions)
                    (scan (cdr forms) names))])))))
(expect (defined-names (define-syntax both
                         (syntax-rules () [(_ x y) (begin (define x 1) (define y 2))]))
                       (define ((a) n) n)
                       (both b c))
        (a b c))

(define-syntax (with-it form)
  (syntax-case form ()
    [(_ value body) #`(let ([#,(syntax-local-introduce #'it) value]) body)]))
(expect (with-it 5 (+ it 1)) 6)

(define-syntax (apart form)
  (let* ([name (cadr (syntax->list form))] [flip (make-syntax-introducer)])
    #`(let ([#,name 'outer])
        (let ([#,(flip name) 'inner]) (list #,(flip (flip name)) #,(flip name))))))
(expect (apart x) (outer inner))

(define-syntax (define-hidden form)
  (let ([name ((make-syntax-introducer) (cadr (syntax->list form)))])
    #`(begin (define #,name 'hidden) (define (#,(caddr (syntax->list form))) #,name))))
(expect (let ([x 'own]) (define-hidden x reveal) (list x (reveal))) (own hidden))

(define runs 0)
(define-syntax (once form) (syntax-local-lift-expression (cadr (syntax->list form))))
(define (cached) (once (begin (set! runs (add1 runs)) 'made)))
(expect (list (cached) (cached) runs) (made made 1))

(define-syntax setting 'outer)
(define-syntax (setting-here form) #`'#,(syntax-local-value (syntax-local-get-shadower #'setting)))
(expect (list (setting-here) (let-syntax ([setting 'inner]) (setting-here))) (outer inner))

(define-syntax total (make-rename-transformer #'runs))
(define-syntax other-setting (make-rename-transformer #'setting))
(define-syntax (value-of form) #`'#,(syntax-local-value (cadr (syntax->list form))))
(set! total 10)
(expect (list runs total (value-of other-setting)) (10 10 outer))

(define-syntax (origin form)
  (let ([binding (identifier-binding (cadr (syntax->list form)))])
    #`'#,(if (pair? binding) (cadr binding) binding)))
(expect (let ([x 1]) (list (origin x) (origin runs) (origin car))) (lexical #f car))

(expect (let-syntaxes ([(one two) (values (lambda (form) #'1) (lambda (form) #'2))])
          (+ (one) (two))) 3)
(expect (letrec-syntaxes+values ([(again) (lambda (form) #'(* 2 n))]) ([(n) 4]) (again)) 8)

;; A list that a transformer has built keeps the hygiene of its parts when it gets a property.
(define-syntax (tag-of form)
  #`(list '#,(syntax-property (cadr (syntax->list form)) 'tag) #,(cadr (syntax->list form))))
(define-syntax (tagged form)
  (syntax-case form () [(_ e) #`(tag-of #,(syntax-property #'(let ([t 1]) (+ t e)) 'tag 'sum))]))
(expect (let ([t 10]) (tagged t)) (sum 11))

(define-syntax (kinds form)
  (syntax-case form ()
    [(_ a b)
     #`'#,(map syntax? (list #'(a b) (list #'a #'b) (syntax->list #'(a b)) (syntax-e form)))]))
(expect (kinds 1 2) (#t #f #f #f))

(define-syntax (arrows form)
  (syntax-case* form (to) (lambda (a b) (eq? (syntax-e a) (syntax-e b)))
    [(_ (from to goal) ...) #''((from . goal) ...)]
    [(_ . rest) #''other]))
(expect (let ([to 0]) (list (arrows (a to b) (c to d)) (arrows (a to b) (c by d))))
        (((a . b) (c . d)) other))
(report)
