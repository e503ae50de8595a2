;;; SRFI 132: sorting. Every sort here is stable.

(define-library (cargo-scheme srfi 132)
  (export list-sorted? vector-sorted?
          list-sort list-stable-sort list-sort! list-stable-sort!
          vector-sort vector-stable-sort vector-sort! vector-stable-sort!
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (import (scheme base)
          (scheme case-lambda)
          (only (cargo-scheme primitives) assertion-violation)
          (only (cargo-scheme sorting) list-sort)
          (cargo-scheme checks)
          (cargo-scheme ranges)
          (cargo-scheme srfi-132 vectors))
  (begin
    ;;; Lists

    (define-syntax define-on-lists
      (syntax-rules ()
        ((_ (name compare items ...) body ...)
         (define (name compare items ...)
           (check-procedure 'name compare)
           (check-list 'name items) ...
           body ...))))

    (define-on-lists (list-sorted? less? items)
      (or (null? items)
          (let loop ((previous (car items)) (rest (cdr items)))
            (or (null? rest)
                (and (not (less? (car rest) previous)) (loop (car rest) (cdr rest)))))))

    (define-on-lists (list-stable-sort less? items) (list-sort less? items))
    (define-on-lists (list-sort! less? items) (list-sort less? items))
    (define-on-lists (list-stable-sort! less? items) (list-sort less? items))

    (define-on-lists (list-merge less? left right)
      (let merge ((left left) (right right))
        (cond ((null? left) right)
              ((null? right) left)
              ((less? (car right) (car left)) (cons (car right) (merge left (cdr right))))
              (else (cons (car left) (merge (cdr left) right))))))

    (define-on-lists (list-merge! less? left right)
      (let ((head (list #f)))
        (let loop ((last head) (left left) (right right))
          (cond ((null? left) (set-cdr! last right))
                ((null? right) (set-cdr! last left))
                ((eq? left right) (wrong-type 'list-merge! "lists that share no pair" left))
                ((less? (car right) (car left))
                 (set-cdr! last right)
                 (loop right left (cdr right)))
                (else
                 (set-cdr! last left)
                 (loop left (cdr left) right))))
        (cdr head)))

    (define (drop-same same? x items)
      (if (and (pair? items) (same? x (car items))) (drop-same same? x (cdr items)) items))

    (define-on-lists (list-delete-neighbor-dups same? items)
      (let loop ((rest items))
        (if (null? rest)
            '()
            (cons (car rest) (loop (drop-same same? (car rest) (cdr rest)))))))

    (define-on-lists (list-delete-neighbor-dups! same? items)
      (do ((rest items (cdr rest))) ((null? rest) items)
        (set-cdr! rest (drop-same same? (car rest) (cdr rest)))))

    ;;; Vectors

    (define-syntax define-on-range
      (syntax-rules ()
        ((_ (name compare xs parameter ... (start end)) body ...)
         (define-ranged (name compare xs parameter ... (start end)) (vector-size xs)
           (check-procedure 'name compare)
           body ...))))

    (define-on-range (vector-sorted? less? xs (start end))
      (let loop ((index (+ start 1)))
        (or (>= index end)
            (and (not (less? (vector-ref xs index) (vector-ref xs (- index 1))))
                 (loop (+ index 1))))))

    (define (sorted-copy less? xs start end)
      (let ((copy (vector-copy xs start end)))
        (sort-range! less? copy 0 (- end start))
        copy))

    (define-on-range (vector-sort less? xs (start end)) (sorted-copy less? xs start end))
    (define-on-range (vector-stable-sort less? xs (start end)) (sorted-copy less? xs start end))
    (define-on-range (vector-sort! less? xs (start end)) (sort-range! less? xs start end))
    (define-on-range (vector-stable-sort! less? xs (start end)) (sort-range! less? xs start end))

    ;; The start and end of both vectors, of which `bounds` lists the first few.
    (define (two-ranges who left right bounds)
      (let ((defaults (list 0 (vector-size who left) 0 (vector-size who right))))
        (when (> (length bounds) 4) (wrong-type who "at most two ranges" bounds))
        (let-values (((i left-end j right-end)
                      (apply values (append bounds (list-tail defaults (length bounds))))))
          (check-range who left (vector-length left) i left-end)
          (check-range who right (vector-length right) j right-end)
          (values i left-end j right-end))))

    (define (vector-merge less? left right . bounds)
      (check-procedure 'vector-merge less?)
      (let-values (((i left-end j right-end) (two-ranges 'vector-merge left right bounds)))
        (let ((result (make-vector (+ (- left-end i) (- right-end j)))))
          (merge-into! less? result 0 left i left-end right j right-end)
          result)))

    (define vector-merge!
      (case-lambda
        ((less? target left right) (vector-merge! less? target left right 0))
        ((less? target left right at . bounds)
         (check-procedure 'vector-merge! less?)
         (let-values (((i left-end j right-end) (two-ranges 'vector-merge! left right bounds)))
           (let ((count (+ (- left-end i) (- right-end j))))
             (define (overlaps? xs start end)
               (and (eq? xs target) (< (max start at) (min end (+ at count)))))
             (check-room 'vector-merge! target (vector-size 'vector-merge! target) at count)
             (when (or (overlaps? left i left-end) (overlaps? right j right-end))
               (assertion-violation 'vector-merge! "the target overlaps a source" target))
             (merge-into! less? target at left i left-end right j right-end))))))

    ;; Returns where the elements that it keeps end.
    (define (pack-distinct! same? xs start end)
      (let loop ((index start) (kept-end start))
        (cond ((= index end) kept-end)
              ((and (> index start) (same? (vector-ref xs (- kept-end 1)) (vector-ref xs index)))
               (loop (+ index 1) kept-end))
              (else
               (vector-set! xs kept-end (vector-ref xs index))
               (loop (+ index 1) (+ kept-end 1))))))

    (define-on-range (vector-delete-neighbor-dups! same? xs (start end))
      (pack-distinct! same? xs start end))

    (define-on-range (vector-delete-neighbor-dups same? xs (start end))
      (let ((copy (vector-copy xs start end)))
        (vector-copy copy 0 (pack-distinct! same? copy 0 (- end start)))))

    ;;; Selection

    (define-on-range (vector-select! less? xs rank (start end))
      (check-index 'vector-select! xs (- end start) rank)
      (select! less? xs start end (+ start rank))
      (vector-ref xs (+ start rank)))

    (define-on-range (vector-separate! less? xs count (start end))
      (check-index 'vector-separate! xs (+ (- end start) 1) count)
      (when (< (+ start count) end) (select! less? xs start end (+ start count))))

    (define (average a b)
      (/ (+ a b) 2))

    ;; `(arrange less? xs)` gives a vector with the middle elements in their sorted places.
    (define-syntax define-median
      (syntax-rules ()
        ((_ name arrange)
         (define name
           (case-lambda
             ((less? xs default) (name less? xs default average))
             ((less? xs default mean)
              (check-procedure 'name less?)
              (check-procedure 'name mean)
              (if (= (vector-size 'name xs) 0) default (middle-of (arrange less? xs) mean))))))))

    (define (middle-of xs mean)
      (let ((half (quotient (vector-length xs) 2)))
        (if (odd? (vector-length xs))
            (vector-ref xs half)
            (mean (vector-ref xs (- half 1)) (vector-ref xs half)))))

    (define-median vector-find-median
      (lambda (less? xs)
        (let* ((copy (vector-copy xs))
               (size (vector-length copy))
               (half (quotient size 2)))
          (select! less? copy 0 size half)
          (when (even? size) (select! less? copy 0 half (- half 1)))
          copy)))

    (define-median vector-find-median!
      (lambda (less? xs)
        (sort-range! less? xs 0 (vector-length xs))
        xs))))
