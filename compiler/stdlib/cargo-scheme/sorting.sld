;;; A stable merge sort. It changes no pair, so a comparison may return more than once.

(define-library (cargo-scheme sorting)
  (export list-sort vector-sort vector-sort!)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    ;; Neither list is empty.
    (define (merge less? left right)
      (if (less? (car right) (car left))
          (cons (car right) (if (null? (cdr right)) left (merge less? left (cdr right))))
          (cons (car left) (if (null? (cdr left)) right (merge less? (cdr left) right)))))

    (define (sort-first count items less?)
      (case count
        ((0) '())
        ((1) (list (car items)))
        ((2) (let ((a (car items)) (b (cadr items)))
               (if (less? b a) (list b a) (list a b))))
        (else
         (let* ((half (quotient count 2))
                (left (sort-first half items less?))
                (right (sort-first (- count half) (list-tail items half) less?)))
           (merge less? left right)))))

    (define (list-sort less? items)
      (check-procedure 'list-sort less?)
      (check-list 'list-sort items)
      (sort-first (length items) items less?))

    (define (sorted-copy who less? elements)
      (check-procedure who less?)
      (unless (vector? elements) (wrong-type who "a vector" elements))
      (list->vector (sort-first (vector-length elements) (vector->list elements) less?)))

    (define (vector-sort less? elements)
      (sorted-copy 'vector-sort less? elements))

    (define (vector-sort! less? elements)
      (vector-copy! elements 0 (sorted-copy 'vector-sort! less? elements)))))
