;;; The procedures on lists that call a procedure, and that both standards have.
;;;
;;; Results are built as calls return and never changed, so a continuation may return into a
;;; traversal again.

(define-library (cargo-scheme lists)
  (export map for-each member assoc
          find-tail find-entry cars cdrs)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (cars lists)
      (if (null? lists) '() (cons (caar lists) (cars (cdr lists)))))

    (define (cdrs lists)
      (if (null? lists) '() (cons (cdar lists) (cdrs (cdr lists)))))

    (define (all-pairs? lists)
      (or (null? lists) (and (pair? (car lists)) (all-pairs? (cdr lists)))))

    ;; Lists that are walked in step may be circular, so long as one of them ends. They are checked
    ;; only as far as that one, since the others may be far longer.
    (define (check-lists who lists)
      (unless (%shortest-ends? lists) (refuse-lists who lists)))

    (define (check-two-lists who xs ys)
      (unless (%shorter-ends? xs ys) (refuse-lists who (list xs ys))))

    (define (refuse-lists who lists)
      (cond ((null? lists) (assertion-violation who "every list is circular"))
            ((or (list? (car lists)) (%circular-list? (car lists))) (refuse-lists who (cdr lists)))
            (else (wrong-type who "a proper list" (car lists)))))

    (define map
      (case-lambda
        ((f xs)
         (check-procedure 'map f)
         (check-list 'map xs)
         (let loop ((xs xs))
           (if (pair? xs)
               (let ((result (f (car xs))))
                 (cons result (loop (cdr xs))))
               '())))
        ((f xs ys)
         (check-procedure 'map f)
         (check-two-lists 'map xs ys)
         (let loop ((xs xs) (ys ys))
           (if (and (pair? xs) (pair? ys))
               (let ((result (f (car xs) (car ys))))
                 (cons result (loop (cdr xs) (cdr ys))))
               '())))
        ((f xs . more)
         (check-procedure 'map f)
         (check-lists 'map (cons xs more))
         (let loop ((lists (cons xs more)))
           (if (all-pairs? lists)
               (let ((result (apply f (cars lists))))
                 (cons result (loop (cdrs lists))))
               '())))))

    (define for-each
      (case-lambda
        ((f xs)
         (check-procedure 'for-each f)
         (check-list 'for-each xs)
         (let loop ((xs xs))
           (when (pair? xs)
             (f (car xs))
             (loop (cdr xs)))))
        ((f xs ys)
         (check-procedure 'for-each f)
         (check-two-lists 'for-each xs ys)
         (let loop ((xs xs) (ys ys))
           (when (and (pair? xs) (pair? ys))
             (f (car xs) (car ys))
             (loop (cdr xs) (cdr ys)))))
        ((f xs . more)
         (check-procedure 'for-each f)
         (check-lists 'for-each (cons xs more))
         (let loop ((lists (cons xs more)))
           (when (all-pairs? lists)
             (apply f (cars lists))
             (loop (cdrs lists)))))))

    (define (find-tail who matches? items)
      (walk-list who items (pair next)
        (if (matches? (car pair)) pair (next))
        #f))

    (define (find-entry who matches? entries)
      (walk-list who entries (pair next)
        (let ((entry (car pair)))
          (cond ((not (pair? entry)) (wrong-type who "a proper list of pairs" entries))
                ((matches? (car entry)) entry)
                (else (next))))
        #f))

    (define member
      (case-lambda
        ((x items) (%member x items))
        ((x items same?)
         (check-procedure 'member same?)
         (find-tail 'member (lambda (item) (same? x item)) items))))

    (define assoc
      (case-lambda
        ((x entries) (%assoc x entries))
        ((x entries same?)
         (check-procedure 'assoc same?)
         (find-entry 'assoc (lambda (key) (same? x key)) entries))))))
