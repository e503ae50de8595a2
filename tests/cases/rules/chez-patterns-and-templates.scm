;;; syntax-rules, syntax-case, and the forms and procedures around them.

(import (check))

(define-syntax classify
  (syntax-rules (to)
    [(_ 0 "zero" #\0) 'constants]
    [(_ a to b) '(range a b)]
    [(_ #(first rest ... last)) '(last first rest ...)]
    [(_ (item ... final . tail)) '(tail final item ...)]
    [(_ n) (and (number? (datum n)) (negative? (datum n))) 'negative]
    [(ignored . anything) 'other]))
(expect (classify 0 "zero" #\0) constants)
(expect (classify 0 "nought" #\0) other)
(expect (classify 1 to 9) (range 1 9))
(expect (let ([to 5]) (classify 1 to 9)) other)
(expect (classify #(a b c d)) (d a b c))
(expect (classify (a b c . d)) (d c a b))
(expect (list (classify -4) (classify 4)) (negative other))

;; The first position is not matched, even by a literal.
(define-syntax headless (syntax-rules (head) [(head x) 'x]))
(expect (headless 1) 1)

;; Templates: vectors, tails, empty repetitions, flattening, and extra ellipses.
(define-syntax table
  (syntax-rules ()
    [(_ title (row cell ...) ...) '(#(row ...) (cell ... ...) ((title cell) ... ...) . title)]))
(expect (table t (a 1 2) (b) (c 3)) (#(a b c) (1 2 3) ((t 1) (t 2) (t 3)) . t))
(expect (table t) (#() () () . t))

;; An escaped ellipsis lets a macro write a macro.
(define-syntax define-tagger
  (syntax-rules ()
    [(_ name tag) (define-syntax name (syntax-rules () (... [(_ x ...) '((tag x) ...)])))]))
(define-tagger weights kg)
(expect (weights 1 2) ((kg 1) (kg 2)))
(expect (syntax->datum #'(a (... ...))) (a ...))

;; syntax-case takes any value, tries the clauses in order, and returns what its output does.
(define (sort-of x)
  (syntax-case x ()
    [(a b) (note (eqv? (datum a) (datum b))) (values 'twins (datum a))]
    [(a b) 'pair]
    [#(a ...) (length #'(a ...))]
    [other 'atom]))
(expect (sort-of '(3 3)) twins 3)
(expect (list (sort-of '(3 4)) (sort-of (vector 1 2)) (sort-of car)) (pair 2 atom))
(expect (effects (sort-of 1) (sort-of '(1 2))) (#f))
(expect (guard (problem [(syntax-violation? problem) (syntax-violation-form problem)])
          (syntax-case 12 () [(a) 'list]))
        12)

;; Pattern variables share one name space with variables and keywords.
(expect (let ([x 1]) (syntax-case 2 () [x (list (datum x) (let ([x 3]) x))])) (2 3))
(expect (syntax-case 2 () [x (let ([x 3]) (datum x))]) x)
(expect (syntax-case 2 () [when (syntax-case 5 () [when (datum when)])]) 5)

;; What holds a pattern variable is a true list or vector.
(expect (with-syntax ([(n ...) '(1 2)] [m 3])
          (list (map syntax->datum #'(m n ...)) (vector-length #'#(n ... z))))
        ((3 1 2) 3))
(expect (with-syntax ([a 1]) (with-syntax ([a 2] [b #'a]) 'ignored (datum (a b)))) (2 1))

;; The reader's abbreviations.
(expect '(#'a #`b #,c #,@d) ((syntax a) (quasisyntax b) (unsyntax c) (unsyntax-splicing d)))

(expect (map identifier? (list #'a 'a #'(a) #'1 "a")) (#t #f #f #f #f))
(expect (map identifier? (syntax->list #'(a (b) 1))) (#t #f #f))
(expect (vector-map identifier? (syntax->vector #'#(a 1))) #(#t #f))
(expect (syntax->datum (list #'a (vector #'(b . c)) 1)) (a #((b . c)) 1))
(expect (list (eq? syntax->datum syntax-object->datum) (eq? datum->syntax datum->syntax-object))
        (#t #t))
(expect-error (syntax->list #'(a . b)))
(expect-error (bound-identifier=? 'a #'a))

;; The three comparisons, of the macro's own `probe` with the one that it is given.
(module (likeness)
  (define probe 'private)
  (define-syntax (likeness form)
    (syntax-case form ()
      [(_ a) #'(likeness a probe)]
      [(_ a b)
       #`'#,(map (lambda (same?) (same? #'a #'b))
                 (list bound-identifier=? free-identifier=? literal-identifier=?))])))
(define-syntax likeness-to-list (syntax-rules () [(_ a) (likeness a list)]))
(expect (likeness never-defined never-defined) (#t #t #t))
(expect (likeness never-defined nor-this) (#f #f #f))
(expect (likeness-to-list list) (#f #t #t))
(expect (likeness probe) (#f #f #t))
(expect (let ([probe 1]) (likeness probe)) (#f #f #f))

;; quasisyntax.
(expect (syntax->datum #`(a #,(+ 1 2) #,@(list 4 5) #(#,@#'(b c)) . #,6)) (a 3 4 5 #(b c) . 6))
(expect (syntax->datum #`((unsyntax) (unsyntax 1 2) (unsyntax-splicing '(3) '() '(4)))) (1 2 3 4))
(expect (with-syntax ([(n ...) '(1 2)]) (syntax->datum #`((n #,(* 3 3)) ...))) ((1 9) (2 9)))
(expect (syntax->datum #`(a #`(b #,(c #,(+ 1 1))))) (a #`(b #,(c 2))))
(expect (syntax->datum #`#`(#,@#,@#'(p q))) #`((unsyntax-splicing p q)))

;; An identifier made in the context of another is as if it had been written there.
(define-syntax (with-result form)
  (syntax-case form ()
    [(keyword e body) (with-implicit (keyword result) #'(let ([result e]) body))]))
(define-syntax hidden-result (syntax-rules () [(_ body) (with-result 'inner body)]))
(define-syntax (read-here form)
  (syntax-case form ()
    [(keyword text) (datum->syntax #'keyword (read (open-input-string (datum text))))]))
(expect (with-result 4 (* result result)) 16)
(expect (let ([result 'outer]) (hidden-result result)) outer)
(expect (let ([n 2]) (read-here "(let ([m 3]) (* m n))")) 6)

;; Temporaries differ from each other and from all else, whatever the list holds.
(define-syntax (backwards form)
  (syntax-case form ()
    [(_ e ...)
     (let ([names (generate-temporaries (map (lambda (_) 0) #'(e ...)))])
       #`(let* #,(map list names #'(e ...)) (list #,@(reverse names))))]))
(expect (let ([t 1]) (backwards t (+ t 1) (* t 3))) (3 2 1))
(expect (generate-temporaries '()) ())

(report)
