#!r6rs
;;; Parser combinators, and with them a reader of nested settings that may hold arithmetic.
;;;
;;; A parser takes a text and a position, and gives a success or a failure.

(import (rnrs) (workload common))

(define-record-type success (fields value next))
(define-record-type failure (fields position expected))

(define (return value)
  (lambda (text at) (make-success value at)))

(define (bind parser continue)
  (lambda (text at)
    (let ((result (parser text at)))
      (if (success? result)
          ((continue (success-value result)) text (success-next result))
          result))))

(define (satisfying accept? name)
  (lambda (text at)
    (if (and (< at (string-length text)) (accept? (string-ref text at)))
        (make-success (string-ref text at) (+ at 1))
        (make-failure at (list name)))))

;; The failure that got further says more about what is wrong.
(define (furthest a b)
  (cond ((> (failure-position a) (failure-position b)) a)
        ((< (failure-position a) (failure-position b)) b)
        (else (make-failure (failure-position a)
                            (append (failure-expected b) (failure-expected a))))))

(define (choice . parsers)
  (lambda (text at)
    (let try ((parsers parsers) (worst (make-failure at '())))
      (if (null? parsers)
          worst
          (let ((result ((car parsers) text at)))
            (if (success? result) result (try (cdr parsers) (furthest worst result))))))))

;; Runs the parsers in turn, and applies `combine` to their values.
(define (lift combine . parsers)
  (let chain ((parsers parsers) (results '()))
    (if (null? parsers)
        (return (apply combine (reverse results)))
        (bind (car parsers) (lambda (value) (chain (cdr parsers) (cons value results)))))))

(define (many parser)
  (choice (some parser) (return '())))

(define (some parser)
  (bind parser (lambda (head) (bind (many parser) (lambda (tail) (return (cons head tail)))))))

(define (between open parser close)
  (lift (lambda (before value after) value) open parser close))

(define (separated parser separator)
  (choice (lift cons parser (many (bind separator (lambda (ignored) parser))))
          (return '())))

(define (left-associative operand operator)
  (define (extend left)
    (choice (bind operator
                  (lambda (operate) (bind operand (lambda (right) (extend (operate left right))))))
            (return left)))
  (bind operand extend))

;;; The grammar

(define spaces (many (satisfying char-whitespace? 'space)))

(define (token parser)
  (lift (lambda (value skipped) value) parser spaces))

(define (mark c)
  (token (satisfying (lambda (other) (char=? other c)) c)))

(define (operator c meaning)
  (lift (lambda (ignored) meaning) (mark c)))

(define (run-of accept? name convert)
  (token (lift (lambda (run) (convert (list->string run))) (some (satisfying accept? name)))))

(define numeral (run-of char-numeric? 'digit string->number))
(define word (run-of char-alphabetic? 'letter string->symbol))

;; The grammar is recursive, so two of its rules are named before they are made.
(define (formula text at) (sum text at))
(define (setting text at) (any-setting text at))

(define factor (choice numeral (between (mark #\() formula (mark #\)))))
(define product (left-associative factor (operator #\* *)))
(define sum (left-associative product (choice (operator #\+ +) (operator #\- -))))
(define entry (lift (lambda (key colon value) (cons key value)) word (mark #\:) setting))

(define any-setting
  (choice (between (mark #\{) (separated entry (mark #\,)) (mark #\}))
          (lift list->vector (between (mark #\[) (separated setting (mark #\,)) (mark #\])))
          formula
          word))

;;; The input

(define (random-setting random depth)
  (define (several open make close)
    (let ((items (tabulate (+ 2 (random 4)) (lambda (i) (if (= i 0) (make "") (make ",\n  "))))))
      (string-append open (apply string-append items) close)))
  (define (item prefix)
    (string-append prefix (random-setting random (- depth 1))))
  (define (field prefix)
    (item (string-append prefix (random-word random) ": ")))
  (case (if (= depth 0) (+ 2 (random 3)) (random 2))
    ((0) (several "{ " field " }"))
    ((1) (several "[" item "]"))
    ((2) (random-word random))
    ((3) (number->string (random 100000)))
    (else (string-append "3 * (" (number->string (random 1000)) " - 7) + 40"))))

(define document (random-setting (make-random 26) 5))
(define broken (substring document 0 (- (string-length document) 1)))

(define (digest sum value)
  (cond ((number? value) (mix sum value))
        ((symbol? value) (mix sum (string-length (symbol->string value))))
        ((vector? value) (fold-left digest sum (vector->list value)))
        ((pair? value) (digest (digest sum (car value)) (cdr value)))
        (else sum)))

(run-rounds
 (lambda ()
   (let ((refusal (setting broken 0)))
     (list (sum-over 75 (lambda (i) (digest i (success-value (setting document 0)))))
           (failure-position refusal)
           (length (failure-expected refusal))))))
