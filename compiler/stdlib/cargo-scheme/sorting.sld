;;; A stable merge sort. It changes no pair, so a comparison may return more than once.
;;;
;;; A merge is a loop that conses its result, which reverses it. So the levels of the sort
;;; alternate between rising lists and falling ones.

(define-library (cargo-scheme sorting)
  (export list-sort vector-sort vector-sort!)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (reverse-onto items merged)
      (if (pair? items) (reverse-onto (cdr items) (cons (car items) merged)) merged))

    ;; Neither list is empty. `right-first?` says whether to take `y` of the right before `x`.
    (define-syntax define-merge
      (syntax-rules ()
        ((_ (name less? x y) right-first?)
         (define (name less? left right)
           (let loop ((x (car left)) (xs (cdr left)) (y (car right)) (ys (cdr right)) (merged '()))
             (if right-first?
                 (if (pair? ys)
                     (loop x xs (car ys) (cdr ys) (cons y merged))
                     (reverse-onto xs (cons x (cons y merged))))
                 (if (pair? xs)
                     (loop (car xs) (cdr xs) y ys (cons x merged))
                     (reverse-onto ys (cons y (cons x merged))))))))))

    (define-merge (merge-rising less? x y) (less? y x))
    (define-merge (merge-falling less? x y) (not (less? y x)))

    ;; The stretches of `items` that are in order. Each is reversed, and so is their list.
    (define (falling-runs less? items)
      (let loop ((items (cdr items)) (run (list (car items))) (runs '()))
        (cond ((not (pair? items)) (cons run runs))
              ((less? (car items) (car run)) (loop (cdr items) (list (car items)) (cons run runs)))
              (else (loop (cdr items) (cons (car items) run) runs)))))

    ;; Merges the runs from `start` to `end`, where the later ones come first.
    (define (merge-runs less? runs start end rise?)
      (if (= (+ start 1) end)
          (if rise? (reverse-onto (vector-ref runs start) '()) (vector-ref runs start))
          (let* ((middle (quotient (+ start end) 2))
                 (left (merge-runs less? runs middle end (not rise?)))
                 (right (merge-runs less? runs start middle (not rise?))))
            (if rise? (merge-falling less? left right) (merge-rising less? left right)))))

    (define (merge-sort less? items)
      (if (null? items)
          '()
          (let ((runs (list->vector (falling-runs less? items))))
            (merge-runs less? runs 0 (vector-length runs) #t))))

    (define (list-sort less? items)
      (check-procedure 'list-sort less?)
      (check-list 'list-sort items)
      (or (%sorted less? items) (merge-sort less? items)))

    (define (sorted-copy who less? elements)
      (check-procedure who less?)
      (unless (vector? elements) (wrong-type who "a vector" elements))
      (or (%sorted less? elements) (list->vector (merge-sort less? (vector->list elements)))))

    (define (vector-sort less? elements)
      (sorted-copy 'vector-sort less? elements))

    (define (vector-sort! less? elements)
      (vector-copy! elements 0 (sorted-copy 'vector-sort! less? elements)))))
