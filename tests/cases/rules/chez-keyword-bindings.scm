;;; How a body is scanned, and where a keyword's binding reaches.

(import (check))

;; A macro's output is expanded again, and so are the parts of a core form.
(define-syntax unit-of (syntax-rules () [(_ e) (list e)]))
(define-syntax nested-unit (syntax-rules () [(_ e) (unit-of (unit-of e))]))
(expect (if (nested-unit #f) (nested-unit 1) 0) ((1)))

;; A use may be an improper list, or the keyword alone.
(define-syntax tail-of (syntax-rules () [(_ head . tail) 'tail]))
(define-syntax (shape form) (if (identifier? form) #''alone #''applied))
(expect (tail-of a . b) b)
(expect (list shape (shape)) (alone applied))

;; The procedure form of define-syntax has a whole body.
(define-syntax (width form)
  (define count (length (syntax->list form)))
  (- count 1))
(expect (width a b c) 3)

;; Right-hand sides wait for all definitions, so they see later keywords, modules and aliases.
(expect (let ()
          (define (run) (list (twice 4) depth nickname))
          (define-syntax twice (syntax-rules () [(_ e) (* 2 e)]))
          (module (depth) (define depth 9))
          (alias nickname depth)
          (run))
        (8 9 9))

;; An earlier definition decides whether a later form is one, whatever is bound outside.
(define (declare-flag name) 'called)
(expect (let ()
          (define-syntax declare-flag (syntax-rules () [(_ name) (define name #t)]))
          (declare-flag ready)
          ready)
        #t)
(expect (let ()
          (module flags (declare-flag)
            (define-syntax declare-flag (syntax-rules () [(_ name) (define name 'set)])))
          (import flags)
          (declare-flag ready)
          ready)
        set)
(expect (declare-flag 0) called)

;; A transformer expression is evaluated where its definition is met, and once.
(meta define made 0)
(expect (let ()
          (define-syntax early (begin (set! made (+ made 1)) (let ([n made]) (lambda (_) n))))
          (define-syntax late (begin (set! made (+ made 1)) (let ([n made]) (lambda (_) n))))
          (list late early late))
        (2 1 2))

;; begin, let-syntax and letrec-syntax splice; the keywords stay inside.
(define (tag x) 'outer)
(expect (let ()
          (begin (begin) (define one 1))
          (let-syntax ([tag (syntax-rules () [(_ x) 'inner])])
            (define two (tag 0)))
          (letrec-syntax ([count (syntax-rules () [(_) 0] [(_ a b ...) (+ 1 (count b ...))])])
            (define three (count x y z)))
          (list one two three (tag 0)))
        (1 inner 3 outer))
(let-syntax ([zero (identifier-syntax 0)]) (define origin zero))
(expect origin 0)
(expect (effects (list (let-syntax () (note 1) (note 2)))) (1 2))

;; Only letrec-syntax puts its transformers in the scope of its keywords.
(define-syntax level (identifier-syntax 'outside))
(expect (let-syntax ([level (identifier-syntax 'inside)] [peek (identifier-syntax level)]) peek)
        outside)
(expect (letrec-syntax ([level (identifier-syntax 'inside)] [peek (identifier-syntax level)]) peek)
        inside)

;; fluid-let-syntax changes the binding itself, for the time that its body is expanded.
(define-syntax current-level (identifier-syntax level))
(expect (list (fluid-let-syntax ([level (identifier-syntax 'changed)])
                (list current-level
                      (fluid-let-syntax ([level (identifier-syntax 'again)]) current-level)
                      current-level))
              current-level)
        ((changed again changed) outside))
(expect (let ([level 'local])
          (fluid-let-syntax ([level (identifier-syntax 'changed)]) (list level current-level)))
        (changed outside))
(define-syntax first-of (syntax-rules () [(_ e) (car e)]))
(expect (fluid-let-syntax ([car (identifier-syntax cdr)]) (first-of '(1 . 2))) 2)
(expect (first-of '(1 . 2)) 1)

;; identifier-syntax replaces a reference, also at the head of a form; its long form takes set!.
(define-syntax total (identifier-syntax +))
(expect (list (total 1 2) (apply total '(3 4))) (3 7))
(expect (let ([celsius 0])
          (define-syntax kelvin
            (identifier-syntax [self (list 'self (+ celsius 273))]
                               [(set! self degrees) (set! celsius (- degrees 273))]))
          (set! kelvin 300)
          (list kelvin celsius))
        ((kelvin 300) 27))

;; What a macro binds and what it refers to are both its own, at the top level too.
(define-syntax define-constant-function
  (syntax-rules ()
    [(_ name e) (begin (define held e) (define (name) (values held)))]))
(define held 'mine)
(define-constant-function five 5)
(define-constant-function six 6)
(expect (list (five) (six) held) (5 6 mine))
(expect (let ([values #f] [held 7]) (define-constant-function seven held) (seven)) 7)

;; An assignment to a keyword is a macro use like any other, so it may be a definition.
(expect (let ()
          (define-syntax declared
            (identifier-syntax [_ #f] [(set! _ (name e)) (define name e)]))
          (set! declared (width 3))
          width)
        3)

;; case compares as equal? does, and takes a lone datum for a list of keys.
(expect (map (lambda (key) (case key [("a" (1 2)) 'listed] [b 'lone] [2.5 'number] [else 'none]))
             (list (string #\a) (list 1 2) 'b 2.5 "b"))
        (listed listed lone number none))

(report)
