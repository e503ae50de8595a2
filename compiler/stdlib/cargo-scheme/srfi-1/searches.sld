;;; Searches. They look at no more of a list than they need, so it may be circular.

(define-library (cargo-scheme srfi-1 searches)
  (export find-tail any every list-index take-while take-while! drop-while span span! break break!
          list=)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme lists) cars for-each)
          (only (cargo-scheme srfi-1 structure) split-at split-at! take!)
          (cargo-scheme srfi-1 walks))
  (begin
    (define (find-tail test items)
      (check-procedure 'find-tail test)
      (walk-list 'find-tail items (pair next)
        (if (test (car pair)) pair (next))
        #f))

    (define (one-is-last? tails)
      (and (pair? tails) (or (null? (cdar tails)) (one-is-last? (cdr tails)))))

    ;; `join` is `and` or `or`. The last test is a tail call.
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name join)
         (define name
           (case-lambda
             ((test items)
              (check-procedure 'name test)
              (walk-list 'name items (pair next)
                (if (null? (cdr pair))
                    (test (car pair))
                    (join (test (car pair)) (next)))
                (join)))
             ((test xs ys)
              (check-procedure 'name test)
              (walk-two-lists 'name (xs ys next)
                (if (or (null? (cdr xs)) (null? (cdr ys)))
                    (test (car xs) (car ys))
                    (join (test (car xs) (car ys)) (next)))
                (join)))
             ((test items . more)
              (check-procedure 'name test)
              (walk-lists 'name (cons items more) (tails next)
                (if (one-is-last? tails)
                    (apply test (cars tails))
                    (join (apply test (cars tails)) (next)))
                (join))))))))

    (define-quantifier any or)
    (define-quantifier every and)

    (define list-index
      (case-lambda
        ((test items)
         (check-procedure 'list-index test)
         (walk-list 'list-index items (pair next)
           (if (test (car pair))
               0
               (let ((index (next)))
                 (and index (fx+ index 1))))
           #f))
        ((test items . more)
         (check-procedure 'list-index test)
         (walk-lists 'list-index (cons items more) (tails next (index 0))
           (if (apply test (cars tails)) index (next (fx+ index 1)))
           #f))))

    ;;; Prefixes

    (define (take-while test items)
      (check-procedure 'take-while test)
      (walk-list 'take-while items (pair next)
        (let ((item (car pair)))
          (if (test item) (cons item (next)) '()))
        '()))

    (define (drop-while test items)
      (check-procedure 'drop-while test)
      (walk-list 'drop-while items (pair next)
        (if (test (car pair)) (next) pair)
        '()))

    ;; How many elements in a row pass the test, or fail it if `wanted?` is false.
    (define (run-length who test wanted? items)
      (check-procedure who test)
      (walk-list who items (pair next)
        (if (if (test (car pair)) wanted? (not wanted?)) (fx+ (next) 1) 0)
        0))

    (define (take-while! test items) (take! items (run-length 'take-while! test #t items)))
    (define (span test items) (split-at items (run-length 'span test #t items)))
    (define (span! test items) (split-at! items (run-length 'span! test #t items)))
    (define (break test items) (split-at items (run-length 'break test #f items)))
    (define (break! test items) (split-at! items (run-length 'break! test #f items)))

    ;;; Equality

    (define (list= same? . lists)
      (define (equal-lists? xs ys)
        (if (and (pair? xs) (pair? ys))
            (and (same? (car xs) (car ys)) (equal-lists? (cdr xs) (cdr ys)))
            (eq? xs ys)))
      (check-procedure 'list= same?)
      (for-each (lambda (items) (check-list 'list= items)) lists)
      (let loop ((lists lists))
        (or (null? lists)
            (null? (cdr lists))
            (and (equal-lists? (car lists) (cadr lists)) (loop (cdr lists))))))))
