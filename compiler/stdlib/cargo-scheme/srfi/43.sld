;;; SRFI 43: vectors. It is SRFI 133, except that traversals pass the index, and a copy may grow.

(define-library (cargo-scheme srfi 43)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate
          vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-index vector-index-right vector-skip vector-skip-right vector-binary-search
          vector-any vector-every
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector->list reverse-vector->list list->vector reverse-list->vector)
  (import (except (scheme base) vector-copy vector-map vector-for-each)
          (rename (only (scheme base) vector-copy) (vector-copy subvector))
          (scheme case-lambda)
          (cargo-scheme checks)
          (cargo-scheme ranges)
          (except (cargo-scheme srfi 133) vector-copy vector-fold vector-fold-right vector-map
                  vector-map! vector-for-each vector-count))
  (begin
    (define vector-copy
      (case-lambda
        ((xs) (subvector xs))
        ((xs start) (subvector xs start))
        ((xs start end) (vector-copy xs start end (if #f #f)))
        ((xs start end fill)
         (check-count 'vector-copy end)
         (let ((size (vector-size 'vector-copy xs)))
           (if (<= end size)
               (subvector xs start end)
               (begin
                 (check-range 'vector-copy xs size start size)
                 (let ((result (make-vector (- end start) fill)))
                   (vector-copy! result 0 xs start)
                   result)))))))

    (define (shortest who xs more)
      (do ((rest more (cdr rest))
           (size (vector-size who xs) (min size (vector-size who (car rest)))))
          ((null? rest) size)))

    (define (elements-at index vectors)
      (map (lambda (xs) (vector-ref xs index)) vectors))

    ;; In `body`, `size` is the least of the vectors' lengths, `xs` is the first vector, and
    ;; `(call index state ...)` applies `f` to the index, the states and the elements at `index`.
    (define-syntax define-traversal
      (syntax-rules ()
        ((_ (name f state ... xs) (size call) body)
         (define name
           (case-lambda
             ((f state ... xs)
              (check-procedure 'name f)
              (let ((size (vector-size 'name xs))
                    (call (lambda (index state ...) (f index state ... (vector-ref xs index)))))
                body))
             ((f state ... xs ys)
              (check-procedure 'name f)
              (let ((size (min (vector-size 'name xs) (vector-size 'name ys)))
                    (call (lambda (index state ...)
                            (f index state ... (vector-ref xs index) (vector-ref ys index)))))
                body))
             ((f state ... xs . more)
              (check-procedure 'name f)
              (let ((size (shortest 'name xs more))
                    (call (lambda (index state ...)
                            (apply f index state ... (elements-at index (cons xs more))))))
                body)))))))

    (define-traversal (vector-fold combine seed xs) (size call)
      (do ((index 0 (+ index 1)) (state seed (call index state)))
          ((= index size) state)))

    (define-traversal (vector-fold-right combine seed xs) (size call)
      (do ((index (- size 1) (- index 1)) (state seed (call index state)))
          ((< index 0) state)))

    (define-traversal (vector-map f xs) (size call)
      (do ((result (make-vector size)) (index 0 (+ index 1))) ((= index size) result)
        (vector-set! result index (call index))))

    (define-traversal (vector-map! f xs) (size call)
      (do ((index 0 (+ index 1))) ((= index size))
        (vector-set! xs index (call index))))

    (define-traversal (vector-for-each visit xs) (size call)
      (do ((index 0 (+ index 1))) ((= index size))
        (call index)))

    (define-traversal (vector-count matches? xs) (size call)
      (do ((index 0 (+ index 1)) (count 0 (if (call index) (+ count 1) count)))
          ((= index size) count)))))
