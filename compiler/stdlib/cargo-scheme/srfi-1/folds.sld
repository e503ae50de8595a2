;;; Folds, unfolds and maps. But for those named with `!`, they change no pair that they have made,
;;; so a continuation may return into one again.

(define-library (cargo-scheme srfi-1 folds)
  (export fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          count zip append-map append-map! map! filter-map pair-for-each)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme lists) cars)
          (cargo-scheme optionals)
          (only (cargo-scheme srfi-1 structure) join join!)
          (cargo-scheme srfi-1 walks))
  (begin
    (define (check-traversal who f items)
      (check-procedure who f)
      (check-list who items))

    ;;; Folds

    (define (fold-pairs combine result items)
      (let loop ((result result) (items items))
        (if (pair? items)
            (loop (combine (car items) result) (cdr items))
            result)))

    ;; `select` makes the arguments for `combine` from a pair of each list.
    (define (fold-lists who select combine initial lists)
      (check-procedure who combine)
      (walk-lists who lists (tails next (result initial))
        (next (apply-with-last combine (select tails) result))
        result))

    (define (fold-lists-right who select combine initial lists)
      (check-procedure who combine)
      (walk-lists who lists (tails next)
        (apply-with-last combine (select tails) (next))
        initial))

    (define fold
      (case-lambda
        ((combine initial items)
         (check-traversal 'fold combine items)
         (fold-pairs combine initial items))
        ((combine initial xs ys)
         (check-procedure 'fold combine)
         (walk-two-lists 'fold (xs ys next (result initial))
           (next (combine (car xs) (car ys) result))
           result))
        ((combine initial items . more)
         (fold-lists 'fold cars combine initial (cons items more)))))

    ;; R6RS's differs: it refuses lists of unequal length.
    (define fold-right
      (case-lambda
        ((combine initial items)
         (check-traversal 'fold-right combine items)
         (let loop ((items items))
           (if (pair? items)
               (combine (car items) (loop (cdr items)))
               initial)))
        ((combine initial xs ys)
         (check-procedure 'fold-right combine)
         (walk-two-lists 'fold-right (xs ys next)
           (combine (car xs) (car ys) (next))
           initial))
        ((combine initial items . more)
         (fold-lists-right 'fold-right cars combine initial (cons items more)))))

    (define pair-fold
      (case-lambda
        ((combine initial items)
         (check-traversal 'pair-fold combine items)
         (let loop ((result initial) (pair items))
           (if (pair? pair)
               (let ((rest (cdr pair)))
                 (loop (combine pair result) rest))
               result)))
        ((combine initial items . more)
         (fold-lists 'pair-fold values combine initial (cons items more)))))

    (define pair-fold-right
      (case-lambda
        ((combine initial items)
         (check-traversal 'pair-fold-right combine items)
         (let loop ((pair items))
           (if (pair? pair)
               (combine pair (loop (cdr pair)))
               initial)))
        ((combine initial items . more)
         (fold-lists-right 'pair-fold-right values combine initial (cons items more)))))

    (define (reduce combine identity items)
      (check-traversal 'reduce combine items)
      (if (null? items) identity (fold-pairs combine (car items) (cdr items))))

    (define (reduce-right combine identity items)
      (check-traversal 'reduce-right combine items)
      (if (null? items)
          identity
          (let loop ((items items))
            (if (pair? (cdr items))
                (combine (car items) (loop (cdr items)))
                (car items)))))

    (define count
      (case-lambda
        ((test items)
         (check-traversal 'count test items)
         (let loop ((total 0) (items items))
           (if (pair? items)
               (loop (if (test (car items)) (fx+ total 1) total) (cdr items))
               total)))
        ((test items . more)
         (check-procedure 'count test)
         (walk-lists 'count (cons items more) (tails next (total 0))
           (next (if (apply test (cars tails)) (fx+ total 1) total))
           total))))

    ;;; Unfolds

    (define/optional (unfold stop? element successor seed (make-tail (lambda (seed) '())))
      (check-procedure 'unfold stop?)
      (check-procedure 'unfold element)
      (check-procedure 'unfold successor)
      (check-procedure 'unfold make-tail)
      (let loop ((seed seed))
        (if (stop? seed)
            (make-tail seed)
            (let ((item (element seed)))
              (cons item (loop (successor seed)))))))

    (define/optional (unfold-right stop? element successor seed (tail '()))
      (check-procedure 'unfold-right stop?)
      (check-procedure 'unfold-right element)
      (check-procedure 'unfold-right successor)
      (let loop ((seed seed) (items tail))
        (if (stop? seed)
            items
            (let ((item (element seed)))
              (loop (successor seed) (cons item items))))))

    ;;; Maps

    (define (zip items . more)
      (walk-lists 'zip (cons items more) (tails next)
        (cons (cars tails) (next))
        '()))

    (define (map-lists who f lists)
      (check-procedure who f)
      (walk-lists who lists (tails next)
        (let ((result (apply f (cars tails))))
          (cons result (next)))
        '()))

    ;; The last result is not copied, and need not be a list.
    (define-syntax define-append-map
      (syntax-rules ()
        ((_ name join)
         (define name
           (case-lambda
             ((f items)
              (check-traversal 'name f items)
              (if (null? items)
                  '()
                  (let loop ((items items))
                    (let ((result (f (car items))))
                      (if (pair? (cdr items))
                          (join 'name result (loop (cdr items)))
                          result)))))
             ((f items . more)
              (name values (map-lists 'name f (cons items more)))))))))

    (define-append-map append-map join)
    (define-append-map append-map! join!)

    (define map!
      (case-lambda
        ((f items)
         (check-traversal 'map! f items)
         (do ((pair items (cdr pair)))
             ((not (pair? pair)) items)
           (set-car! pair (f (car pair)))))
        ((f items . more)
         (check-traversal 'map! f items)
         (walk-lists 'map! (cons items more) (tails next)
           (begin (set-car! (car tails) (apply f (cars tails)))
                  (next))
           (if (null? (car tails))
               items
               (assertion-violation 'map! "another list is shorter than the first" items))))))

    (define filter-map
      (case-lambda
        ((f items)
         (check-traversal 'filter-map f items)
         (let loop ((items items))
           (cond ((not (pair? items)) '())
                 ((f (car items)) => (lambda (result) (cons result (loop (cdr items)))))
                 (else (loop (cdr items))))))
        ((f items . more)
         (remq #f (map-lists 'filter-map f (cons items more))))))

    (define pair-for-each
      (case-lambda
        ((f items)
         (check-traversal 'pair-for-each f items)
         (let loop ((pair items))
           (when (pair? pair)
             (let ((rest (cdr pair)))
               (f pair)
               (loop rest)))))
        ((f items . more)
         (check-procedure 'pair-for-each f)
         (walk-lists 'pair-for-each (cons items more) (tails next)
           (begin (apply f tails) (next))
           (if #f #f)))))))
