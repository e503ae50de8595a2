#!r6rs
;;; Continuations as early exits, from loops and from deep in a match.

(import (rnrs) (workload common))

(define (random-tree random depth)
  (if (= depth 0)
      (random 3)
      (tabulate 3 (lambda (i) (random-tree random (- depth 1))))))

(define (first-leaf wanted? tree)
  (call/cc
   (lambda (return)
     (let walk ((tree tree))
       (cond ((pair? tree) (for-each walk tree))
             ((wanted? tree) (return tree))))
     #f)))

;; The bindings of the pattern's symbols, or #f.
(define (match pattern tree)
  (call/cc
   (lambda (fail)
     (let walk ((pattern pattern) (tree tree) (bindings '()))
       (cond ((symbol? pattern)
              (let ((bound (assq pattern bindings)))
                (cond ((not bound) (cons (cons pattern tree) bindings))
                      ((equal? (cdr bound) tree) bindings)
                      (else (fail #f)))))
             ((and (pair? pattern) (pair? tree))
              (walk (cdr pattern) (cdr tree) (walk (car pattern) (car tree) bindings)))
             ((eqv? pattern tree) bindings)
             (else (fail #f)))))))

(define patterns
  '(((a a a) b c) ((0 a b) (c 1 d) e) (a a b) ((a b c) (c b a) d) (a (b 2 b) (c c 0))))

(define trees
  (let ((random (make-random 11)))
    (tabulate 2000 (lambda (i) (random-tree random 2)))))

(define (score tree)
  (+ (length (filter (lambda (pattern) (match pattern tree)) patterns))
     (or (first-leaf (lambda (leaf) (> leaf 1)) tree) 0)))

(run-rounds (lambda () (sum-over 60 (lambda (i) (apply + (map score trees))))))
