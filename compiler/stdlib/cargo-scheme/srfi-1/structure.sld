;;; Making lists, taking them apart and joining them.

(define-library (cargo-scheme srfi-1 structure)
  (export xcons list-tabulate circular-list iota
          circular-list? dotted-list? not-pair? null-list? length+
          first second third fourth fifth sixth seventh eighth ninth tenth car+cdr last last-pair
          take take! drop take-right drop-right drop-right! split-at split-at!
          concatenate append! concatenate! reverse! append-reverse append-reverse!
          unzip1 unzip2 unzip3 unzip4 unzip5 alist-cons alist-copy
          join join!)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals))
  (begin
    ;;; Constructors

    (define (xcons rest item) (cons item rest))

    (define (list-tabulate count f)
      (check-count 'list-tabulate count)
      (%check-list-fits 'list-tabulate count)
      (check-procedure 'list-tabulate f)
      (let loop ((index 0))
        (if (fx<? index count)
            (let ((item (f index)))
              (cons item (loop (fx+ index 1))))
            '())))

    (define (circular-list item . more)
      (let ((items (cons item more)))
        (set-cdr! (final-pair items) items)
        items))

    (define/optional (iota count (start 0) (step 1))
      (check-count 'iota count)
      (%check-list-fits 'iota count)
      (check-number 'iota start)
      (check-number 'iota step)
      (do ((index (fx- count 1) (fx- index 1))
           (numbers '() (cons (+ start (* index step)) numbers)))
          ((fx<? index 0) numbers)))

    (define (alist-cons key value entries) (cons (cons key value) entries))

    (define (alist-copy entries)
      (check-list 'alist-copy entries)
      (let loop ((rest entries))
        (cond ((null? rest) '())
              ((pair? (car rest)) (alist-cons (caar rest) (cdar rest) (loop (cdr rest))))
              (else (wrong-type 'alist-copy "a proper list of pairs" entries)))))

    ;;; Shapes

    (define (circular-list? x) (%circular-list? x))
    (define (dotted-list? x) (not (or (list? x) (%circular-list? x))))
    (define (not-pair? x) (not (pair? x)))

    (define (null-list? x)
      (cond ((pair? x) #f)
            ((null? x) #t)
            (else (wrong-type 'null-list? "a proper or circular list" x))))

    (define (length+ items)
      (cond ((list? items) (length items))
            ((%circular-list? items) #f)
            (else (wrong-type 'length+ "a proper or circular list" items))))

    ;;; Elements

    (define (too-short who items)
      (wrong-type who "a longer list" items))

    (define (tail-at who items count)
      (let loop ((rest items) (count count))
        (cond ((eq? count 0) rest)
              ((pair? rest) (loop (cdr rest) (fx- count 1)))
              (else (too-short who items)))))

    (define (element-at who items index)
      (let ((tail (tail-at who items index)))
        (if (pair? tail) (car tail) (too-short who items))))

    ;; The commonest are spelled out, so that they are inlined.
    (define (first items)
      (if (pair? items) (car items) (too-short 'first items)))

    (define (second items)
      (if (and (pair? items) (pair? (cdr items))) (cadr items) (too-short 'second items)))

    (define (third items) (element-at 'third items 2))
    (define (fourth items) (element-at 'fourth items 3))
    (define (fifth items) (element-at 'fifth items 4))
    (define (sixth items) (element-at 'sixth items 5))
    (define (seventh items) (element-at 'seventh items 6))
    (define (eighth items) (element-at 'eighth items 7))
    (define (ninth items) (element-at 'ninth items 8))
    (define (tenth items) (element-at 'tenth items 9))

    (define (car+cdr pair)
      (if (pair? pair) (values (car pair) (cdr pair)) (wrong-type 'car+cdr "a pair" pair)))

    (define (final-pair pair)
      (if (pair? (cdr pair)) (final-pair (cdr pair)) pair))

    (define (checked-final-pair who items)
      (if (and (pair? items) (not (%circular-list? items)))
          (final-pair items)
          (wrong-type who "a list with a last pair" items)))

    (define (last-pair items) (checked-final-pair 'last-pair items))
    (define (last items) (car (checked-final-pair 'last items)))

    ;;; Prefixes and suffixes

    (define (prefix who items count)
      (check-count who count)
      (let loop ((rest items) (count count))
        (cond ((eq? count 0) '())
              ((pair? rest) (cons (car rest) (loop (cdr rest) (fx- count 1))))
              (else (too-short who items)))))

    ;; Ends `items` after `count` pairs, and returns what followed them.
    (define (cut! who items count)
      (check-count who count)
      (if (eq? count 0)
          items
          (let ((end (tail-at who items (fx- count 1))))
            (unless (pair? end) (too-short who items))
            (let ((rest (cdr end)))
              (set-cdr! end '())
              rest))))

    (define (prefix! who items count)
      (cut! who items count)
      (if (eq? count 0) '() items))

    ;; How many pairs come before the last `count`.
    (define (count-before who items count)
      (check-count who count)
      (when (%circular-list? items) (wrong-type who "a list that ends" items))
      (do ((rest (tail-at who items count) (cdr rest))
           (before 0 (fx+ before 1)))
          ((not (pair? rest)) before)))

    (define (take items count) (prefix 'take items count))
    (define (take! items count) (prefix! 'take! items count))

    (define (drop items count)
      (check-count 'drop count)
      (tail-at 'drop items count))

    (define (take-right items count)
      (list-tail items (count-before 'take-right items count)))

    (define (drop-right items count)
      (prefix 'drop-right items (count-before 'drop-right items count)))

    (define (drop-right! items count)
      (prefix! 'drop-right! items (count-before 'drop-right! items count)))

    (define (split-at items count)
      (let ((front (prefix 'split-at items count)))
        (values front (list-tail items count))))

    (define (split-at! items count)
      (let ((rest (cut! 'split-at! items count)))
        (values (if (eq? count 0) '() items) rest)))

    ;;; Joining and reversing

    (define (join who front back)
      (check-list who front)
      (append front back))

    (define (join! who front back)
      (check-list who front)
      (cond ((null? front) back)
            (else (set-cdr! (final-pair front) back)
                  front)))

    (define (join-all who join lists)
      (check-list who lists)
      (if (null? lists)
          '()
          (let ((backwards (reverse lists)))
            (do ((rest (cdr backwards) (cdr rest))
                 (joined (car backwards) (join who (car rest) joined)))
                ((null? rest) joined)))))

    (define (concatenate lists) (join-all 'concatenate join lists))
    (define (concatenate! lists) (join-all 'concatenate! join! lists))

    (define append!
      (case-lambda
        ((front back) (join! 'append! front back))
        (lists (join-all 'append! join! lists))))

    (define (append-reverse items tail)
      (check-list 'append-reverse items)
      (do ((items items (cdr items))
           (tail tail (cons (car items) tail)))
          ((null? items) tail)))

    (define (reverse-onto! who items tail)
      (check-list who items)
      (let loop ((items items) (tail tail))
        (if (null? items)
            tail
            (let ((rest (cdr items)))
              (set-cdr! items tail)
              (loop rest items)))))

    (define (append-reverse! items tail) (reverse-onto! 'append-reverse! items tail))
    (define (reverse! items) (reverse-onto! 'reverse! items '()))

    ;;; Columns

    (define (column who rows index)
      (check-list who rows)
      (let loop ((rows rows))
        (if (null? rows)
            '()
            (cons (element-at who (car rows) index) (loop (cdr rows))))))

    (define-syntax define-unzip
      (syntax-rules ()
        ((_ name index ...)
         (define (name rows) (values (column 'name rows index) ...)))))

    (define-unzip unzip1 0)
    (define-unzip unzip2 0 1)
    (define-unzip unzip3 0 1 2)
    (define-unzip unzip4 0 1 2 3)
    (define-unzip unzip5 0 1 2 3 4)))
