#!r6rs
;;; Rewrites terms by rules, and sends them through a flat form and back. It is all lists, taken
;;; apart and joined without thrift: `append`, `length`, `list?`, `assoc` and quasiquote.

(import (rnrs) (workload common))

;;; Patterns. `(? x)` matches one term, if it passes the test that may follow; `(?? x)` any run.

(define (tagged? tag term)
  (and (list? term) (>= (length term) 2) (eq? (car term) tag)))

;; Each of these calls `accept` with the bindings of every match, until it gives a true value.
(define (match-term pattern term bindings accept)
  (cond ((tagged? '? pattern)
         (and (for-all (lambda (test) (test term)) (cddr pattern))
              (match-variable (cadr pattern) term bindings accept)))
        ((list? pattern) (and (list? term) (match-list pattern term bindings accept)))
        (else (and (equal? pattern term) (accept bindings)))))

(define (match-variable name term bindings accept)
  (let ((bound (assoc name bindings)))
    (if bound
        (and (equal? (cdr bound) term) (accept bindings))
        (accept `((,name . ,term) ,@bindings)))))

(define (match-list patterns terms bindings accept)
  (define (then terms)
    (lambda (bindings) (match-list (cdr patterns) terms bindings accept)))
  (cond ((null? patterns) (and (null? terms) (accept bindings)))
        ((tagged? '?? (car patterns))
         (let grow ((run '()) (terms terms))
           (or (match-variable (cadar patterns) run bindings (then terms))
               (and (pair? terms) (grow (append run (list (car terms))) (cdr terms))))))
        (else
         (and (pair? terms) (match-term (car patterns) (car terms) bindings (then (cdr terms)))))))

;;; Rules

;; `build` takes what the variables matched, in the order in which they first appear.
(define (rule pattern build)
  (lambda (term)
    (match-term pattern term '() (lambda (bindings) (apply build (reverse (map cdr bindings)))))))

(define (rewriter . rules)
  (define (rewrite term)
    (if (list? term)
        (let* ((term (map rewrite term))
               (changed (exists (lambda (try) (try term)) rules)))
          (if changed (rewrite changed) term))
        term))
  rewrite)

(define (monoid-rules operator combine identity)
  (list (rule `(,operator) (lambda () identity))
        (rule `(,operator (? x)) values)
        (rule `(,operator (?? a) ,identity (?? b)) (lambda (a b) `(,operator ,@a ,@b)))
        (rule `(,operator (?? a) (,operator (?? b)) (?? c))
              (lambda (a b c) `(,operator ,@a ,@b ,@c)))
        (rule `(,operator (?? a) (? m ,number?) (?? b) (? n ,number?) (?? c))
              (lambda (a m b n c) `(,operator ,(combine m n) ,@a ,@b ,@c)))))

(define simplify
  (apply rewriter
         (rule '(* (?? a) 0 (?? b)) (lambda (a b) 0))
         (rule '(+ (?? a) (? x) (?? b) (? x) (?? c)) (lambda (a x b c) `(+ (* 2 ,x) ,@a ,@b ,@c)))
         (append (monoid-rules '+ + 0) (monoid-rules '* * 1))))

(define differentiate
  (rewriter (rule '(d x) (lambda () 1))
            (rule '(d (+ (?? terms))) (lambda (terms) `(+ ,@(map (lambda (t) `(d ,t)) terms))))
            (rule '(d (* (? u) (?? v))) (lambda (u v) `(+ (* (d ,u) ,@v) (* ,u (d (* ,@v))))))
            (rule '(d (? constant)) (lambda (constant) 0))))

;;; The flat form: postfix, in which a list that was written before is only its number

;; Gives the tokens, and the lists that have numbers so far.
(define (flatten-term term seen)
  (cond ((not (list? term)) (values `((atom ,term)) seen))
        ((assoc term seen) => (lambda (entry) (values `((again ,(cdr entry))) seen)))
        (else
         (let each ((parts term) (tokens '()) (seen seen))
           (if (null? parts)
               (values `(,@tokens (list ,(length term))) `((,term . ,(length seen)) ,@seen))
               (let-values (((more seen) (flatten-term (car parts) seen)))
                 (each (cdr parts) (append tokens more) seen)))))))

(define (rebuild tokens stack made)
  (if (null? tokens)
      (car stack)
      (let ((operand (cadar tokens)))
        (case (caar tokens)
          ((atom) (rebuild (cdr tokens) (cons operand stack) made))
          ((again) (rebuild (cdr tokens) (cons (cdr (assoc operand made)) stack) made))
          (else
           (let ((term (reverse (tabulate operand (lambda (i) (list-ref stack i))))))
             (rebuild (cdr tokens)
                      (cons term (list-tail stack operand))
                      `((,(length made) . ,term) ,@made))))))))

;;; The work

(define (random-term random depth)
  (if (= depth 0)
      (list-ref '(x x y z 1 2 3) (random 7))
      (let ((operator (if (even? depth) '* '+)))
        `(,operator ,@(tabulate (+ 2 (random 2)) (lambda (i) (random-term random (- depth 1))))))))

(define terms
  (let ((random (make-random 30)))
    (tabulate 90 (lambda (i) (random-term random 4)))))

(define (size-of-derivative term)
  (let ((derivative (simplify (differentiate `(d ,term)))))
    (let-values (((tokens seen) (flatten-term derivative '())))
      (assert (equal? (rebuild tokens '() '()) derivative))
      (length tokens))))

(run-rounds (lambda () (fold-left mix 0 (map size-of-derivative terms))))
