#!r6rs
;;; A backtracking matcher of regular expressions, in continuation-passing style.
;;;
;;; A matcher takes the text, a position, the end, the groups so far, and two continuations.
;;; `succeed` takes a position, the groups, and the `fail` that asks for another way to match.

(import (rnrs) (workload common))

(define (match-empty text at end groups succeed fail)
  (succeed at groups fail))

(define (match-nothing text at end groups succeed fail)
  (fail))

(define (one-character accept?)
  (lambda (text at end groups succeed fail)
    (if (and (< at end) (accept? (string-ref text at)))
        (succeed (+ at 1) groups fail)
        (fail))))

(define (followed-by first second)
  (lambda (text at end groups succeed fail)
    (first text at end groups
           (lambda (at groups fail) (second text at end groups succeed fail))
           fail)))

(define (either first second)
  (lambda (text at end groups succeed fail)
    (first text at end groups succeed (lambda () (second text at end groups succeed fail)))))

;; `most` is false where there is no limit. A turn that takes no text would go on for ever.
(define (repeated body least most greedy?)
  (define (turn count text at end groups succeed fail)
    (define (more fail)
      (body text at end groups
            (lambda (next groups fail)
              (if (= next at) (fail) (turn (+ count 1) text next end groups succeed fail)))
            fail))
    (cond ((< count least) (more fail))
          ((eqv? count most) (succeed at groups fail))
          (greedy? (more (lambda () (succeed at groups fail))))
          (else (succeed at groups (lambda () (more fail))))))
  (lambda (text at end groups succeed fail)
    (turn 0 text at end groups succeed fail)))

(define (captured name body)
  (lambda (text at end groups succeed fail)
    (body text at end groups
          (lambda (next groups fail) (succeed next (cons (list name at next) groups) fail))
          fail)))

(define (same-as name)
  (lambda (text at end groups succeed fail)
    (let ((span (cdr (assq name groups))))
      (let compare ((from (car span)) (at at))
        (cond ((= from (cadr span)) (succeed at groups fail))
              ((and (< at end) (char=? (string-ref text from) (string-ref text at)))
               (compare (+ from 1) (+ at 1)))
              (else (fail)))))))

(define (not-before body)
  (lambda (text at end groups succeed fail)
    (body text at end groups
          (lambda (next inner retry) (fail))
          (lambda () (succeed at groups fail)))))

(define classes
  `((letter . ,char-alphabetic?) (digit . ,char-numeric?) (space . ,char-whitespace?)
    (any . ,char?)))

(define (translate pattern)
  (cond ((char? pattern) (one-character (lambda (c) (char=? c pattern))))
        ((string? pattern) (translate-all (string->list pattern)))
        ((symbol? pattern) (one-character (cdr (assq pattern classes))))
        (else
         (let ((parts (cdr pattern)))
           (case (car pattern)
             ((seq) (translate-all parts))
             ((or) (fold-right either match-nothing (map translate parts)))
             ((in) (let ((members (string->list (car parts))))
                     (one-character (lambda (c) (memv c members)))))
             ((*) (repeated (translate-all parts) 0 #f #t))
             ((+) (repeated (translate-all parts) 1 #f #t))
             ((times) (repeated (translate-all (cddr parts)) (car parts) (cadr parts) #t))
             ((fewest) (repeated (translate-all (cddr parts)) (car parts) (cadr parts) #f))
             ((group) (captured (car parts) (translate-all (cdr parts))))
             ((again) (same-as (car parts)))
             ((not) (not-before (translate-all parts)))
             (else (error 'translate "unknown pattern" pattern)))))))

(define (translate-all patterns)
  (fold-right followed-by match-empty (map translate patterns)))

;; Folds over the matches that do not overlap. No pattern here matches the empty string.
(define (fold-matches combine seed matcher text)
  (let ((end (string-length text)))
    (let search ((at 0) (seed seed))
      (if (= at end)
          seed
          (matcher text at end '()
                   (lambda (next groups fail) (search next (combine seed at next groups)))
                   (lambda () (search (+ at 1) seed)))))))

(define text
  (let ((random (make-random 25)))
    (define (token i)
      (let ((word (random-word random)))
        (case (random 8)
          ((0) (string-append word "@" (random-word random) ".org "))
          ((1) (string-append (number->string (random 100000)) ".5 "))
          ((2) (string-append "<" word ">"))
          (else (string-append word " ")))))
    (apply string-append (tabulate 2000 token))))

(define patterns
  '((seq (group user (+ letter)) #\@ (group host (+ letter) (+ #\. (times 2 3 letter))))
    (seq (+ digit) (times 0 1 #\. (+ digit)) (not letter))
    (seq #\< (group tag (fewest 1 #f any)) #\>)
    (seq (group twice letter letter) (fewest 0 20 any) (again twice))
    (seq (* (or (in "aeiou") (seq letter letter))) (or "ab" "cd" "ef") space)))

(define (note sum start end groups)
  (fold-left mix (mix sum start) (cons end (map cadr groups))))

(run-rounds
 (lambda ()
   (map (lambda (matcher) (sum-over 4 (lambda (i) (fold-matches note i matcher text))))
        (map translate patterns))))
