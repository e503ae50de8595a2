#!mzscheme
;;; What transformers see, and which instance they get.

(require (library (check)))

(module tickets mzscheme
  (provide take! price twice)
  (define taken 0)
  (define (take!) (set! taken (+ taken 1)) taken)
  (define price 7)
  (define (double n) (* 2 n))
  (define-syntax twice (syntax-rules () ((_ e) (double e)))))

;; Every spec serves for syntax, and a macro that is imported there reaches its module's variables.
(module booth mzscheme
  (require-for-syntax (only tickets price) (rename tickets cost price) (prefix t: tickets)
                      (all-except tickets take!) (prefix-all-except u: tickets twice))
  (define-for-syntax take! 100)
  (define price 'of-the-run)
  (define-syntax (total form) #`(list price #,(+ (twice price) cost t:price u:price take!)))
  (provide sum)
  (define sum (total)))
(require booth)
(expect sum (of-the-run 135))

;; Each module's expansion has a fresh instance, and the run has its own.
(module queue mzscheme
  (require-for-syntax tickets)
  (provide next early)
  (define-syntax (next form) (datum->syntax-object form (take!)))
  (define early (list (next) (next))))
(module latecomer mzscheme
  (require queue tickets)
  (provide late)
  (define late (list (next) (take!))))
(require queue latecomer)
(expect (list early late (next)) ((1 2) (1 1) 1))

;; Definitions for syntax may refer to later ones, and may be of any kind.
(module folding mzscheme
  (provide folded)
  (define-for-syntax (steps n) (if (= n 1) 0 (+ 1 (steps (step n)))))
  (begin-for-syntax
    (require tickets)
    (define-struct rule (factor))
    (define-values (odd-rule offset) (values (make-rule 3) 1)))
  (define-for-syntax (step n) (if (even? n) (/ n 2) (+ (* (rule-factor odd-rule) n) offset)))
  (define-syntax (count form) #`#,(steps price))
  (define folded (count)))
(require folding)
(expect folded 16)

;; A phase above that has only what is imported for it.
(module attic mzscheme
  (provide high)
  (begin-for-syntax
    (require-for-syntax mzscheme tickets)
    (define-for-syntax markup 3)
    (define-syntax (marked-up form) #`#,(+ price markup)))
  (define-syntax (ask form) #`#,(marked-up))
  (define high (ask)))
(require attic)
(expect high 10)

;; An import makes again the `begin-for-syntax` forms of all that it leads to.
(module roll mzscheme
  (provide enrol members)
  (define-for-syntax names '())
  (define-for-syntax (add! name) (set! names (cons name names)))
  (define-syntax enrol (syntax-rules () ((_ name) (begin-for-syntax (add! 'name)))))
  (define-syntax (members form) #`'#,names))
(module juniors mzscheme (require roll) (enrol ada))
(module seniors mzscheme (require roll juniors) (enrol bo))
(module school mzscheme (require roll seniors) (provide all) (define all (members)))
(require school)
(expect all (bo ada))

;; A helper of transformers imports what its templates name.
(module quoting mzscheme
  (require-for-template mzscheme tickets)
  (provide priced)
  (define (priced form) #`(* price #,form)))
(module till mzscheme
  (require-for-syntax quoting)
  (provide bill define-fixed)
  (define-syntax (bill form) (priced (cadr (syntax->list form))))
  (define-for-syntax (fixed) 4)
  (define-syntax define-fixed
    (syntax-rules () ((_ name) (define-syntax (name form) #`(bill #,(fixed)))))))
(require till)
(define-fixed four-tickets)
(expect (list (bill 3) (four-tickets)) (21 28))

(report)
