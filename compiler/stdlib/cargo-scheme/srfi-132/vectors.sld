;;; Merging, sorting and selection within ranges of vectors. The caller checks the arguments.
;;; An ordering that is not consistent gives some permutation, and never an index out of range.

(define-library (cargo-scheme srfi-132 vectors)
  (export merge-into! sort-range! select!)
  (import (scheme base))
  (begin
    ;; Of equal elements, those of `left` come first. `right` may be the end of the target range.
    (define (merge-into! less? target at left i left-end right j right-end)
      (define (finish at i j)
        (vector-copy! target at left i left-end)
        (vector-copy! target (+ at (- left-end i)) right j right-end))
      (if (or (= i left-end) (= j right-end))
          (finish at i j)
          (let loop ((at at) (i i) (x (vector-ref left i)) (j j) (y (vector-ref right j)))
            (if (less? y x)
                (let ((j (+ j 1)))
                  (vector-set! target at y)
                  (if (= j right-end)
                      (finish (+ at 1) i j)
                      (loop (+ at 1) i x j (vector-ref right j))))
                (let ((i (+ i 1)))
                  (vector-set! target at x)
                  (if (= i left-end)
                      (finish (+ at 1) i j)
                      (loop (+ at 1) i (vector-ref left i) j y)))))))

    ;; The longest range for which insertion is quicker than dividing it.
    (define short 8)

    (define (insertion-sort! less? xs start end)
      (do ((next (+ start 1) (+ next 1))) ((>= next end))
        (let ((x (vector-ref xs next)))
          (let sink ((hole next))
            (if (and (> hole start) (less? x (vector-ref xs (- hole 1))))
                (begin (vector-set! xs hole (vector-ref xs (- hole 1)))
                       (sink (- hole 1)))
                (vector-set! xs hole x))))))

    ;; A stable merge sort, which takes linear time on a range that is sorted already.
    (define (sort-range! less? xs start end)
      (let ((spare (make-vector (quotient (- end start) 2))))
        (let sort! ((start start) (end end))
          (if (<= (- end start) short)
              (insertion-sort! less? xs start end)
              (let* ((half (quotient (- end start) 2))
                     (middle (+ start half)))
                (sort! start middle)
                (sort! middle end)
                (when (less? (vector-ref xs middle) (vector-ref xs (- middle 1)))
                  (vector-copy! spare 0 xs start middle)
                  (merge-into! less? xs start spare 0 half xs middle end)))))))

    ;;; Selection

    (define (swap! xs i j)
      (let ((x (vector-ref xs i)))
        (vector-set! xs i (vector-ref xs j))
        (vector-set! xs j x)))

    ;; Moves the element at `pivot` to its sorted place, and returns that. Both scans stop at equal
    ;; elements, so that a run of them is divided evenly.
    (define (partition! less? xs start end pivot)
      (swap! xs start pivot)
      (let ((x (vector-ref xs start)))
        (let rise ((low (+ start 1)) (high (- end 1)))
          (if (and (<= low high) (less? (vector-ref xs low) x))
              (rise (+ low 1) high)
              (let fall ((high high))
                (cond ((and (<= low high) (less? x (vector-ref xs high))) (fall (- high 1)))
                      ((< low high)
                       (swap! xs low high)
                       (rise (+ low 1) (- high 1)))
                      (else
                       (swap! xs start high)
                       high)))))))

    (define (median-of-three less? xs i j k)
      (define (before? a b)
        (less? (vector-ref xs a) (vector-ref xs b)))
      (if (before? i j)
          (cond ((before? j k) j) ((before? i k) k) (else i))
          (cond ((before? i k) i) ((before? j k) k) (else j))))

    ;; The median of the medians of groups of five, which is in the middle two fifths of the range.
    (define (median-of-medians! less? xs start end)
      (let loop ((group start) (medians-end start))
        (if (<= (+ group 5) end)
            (begin (insertion-sort! less? xs group (+ group 5))
                   (swap! xs medians-end (+ group 2))
                   (loop (+ group 5) (+ medians-end 1)))
            (let ((middle (quotient (+ start medians-end) 2)))
              (select! less? xs start medians-end middle)
              middle))))

    ;; Puts at `index` what sorting would, with nothing greater before it and nothing less after.
    ;; Quick pivots get a linear budget of work, and safe ones take over when that is spent.
    (define (select! less? xs start end index)
      (let loop ((start start) (end end) (budget (* 4 (- end start))))
        (if (<= (- end start) short)
            (insertion-sort! less? xs start end)
            (let* ((pivot (if (> budget 0)
                              (median-of-three less? xs start (quotient (+ start end) 2) (- end 1))
                              (median-of-medians! less? xs start end)))
                   (place (partition! less? xs start end pivot))
                   (budget (- budget (- end start))))
              (cond ((< index place) (loop start place budget))
                    ((> index place) (loop (+ place 1) end budget)))))))))
