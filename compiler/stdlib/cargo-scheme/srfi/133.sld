;;; SRFI 133: vectors. What R7RS has too is R7RS's own binding.

(define-library (cargo-scheme srfi 133)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector-append-subvectors
          vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-cumulate
          vector-index vector-index-right vector-skip vector-skip-right vector-binary-search
          vector-any vector-every vector-partition
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector-unfold! vector-unfold-right!
          vector->list reverse-vector->list list->vector reverse-list->vector
          vector->string string->vector)
  (import (scheme base)
          (scheme case-lambda)
          (cargo-scheme checks)
          (cargo-scheme ranges))
  (begin
    ;;; Unfolding

    ;; Fills `target` from index `from`, by steps of `step`, and stops short of `to`.
    (define (unfold-into! who f target from to step seeds)
      (check-procedure who f)
      (cond ((null? seeds)
             (do ((index from (+ index step))) ((= index to))
               (vector-set! target index (f index))))
            ((null? (cdr seeds))
             (let loop ((index from) (seed (car seeds)))
               (unless (= index to)
                 (let-values (((element seed) (f index seed)))
                   (vector-set! target index element)
                   (loop (+ index step) seed)))))
            (else
             (let loop ((index from) (seeds seeds))
               (unless (= index to)
                 (let-values (((element . seeds) (apply f index seeds)))
                   (vector-set! target index element)
                   (loop (+ index step) seeds)))))))

    (define (vector-unfold f size . seeds)
      (check-natural 'vector-unfold size)
      (let ((result (make-vector size)))
        (unfold-into! 'vector-unfold f result 0 size 1 seeds)
        result))

    (define (vector-unfold-right f size . seeds)
      (check-natural 'vector-unfold-right size)
      (let ((result (make-vector size)))
        (unfold-into! 'vector-unfold-right f result (- size 1) -1 -1 seeds)
        result))

    (define (check-subvector who xs start end)
      (check-range who xs (vector-size who xs) start end))

    (define (vector-unfold! f target start end . seeds)
      (check-subvector 'vector-unfold! target start end)
      (unfold-into! 'vector-unfold! f target start end 1 seeds))

    (define (vector-unfold-right! f target start end . seeds)
      (check-subvector 'vector-unfold-right! target start end)
      (unfold-into! 'vector-unfold-right! f target (- end 1) (- start 1) -1 seeds))

    ;;; Appending

    (define (vector-concatenate vectors)
      (check-list 'vector-concatenate vectors)
      (for-each (lambda (xs) (vector-size 'vector-concatenate xs)) vectors)
      (apply vector-append vectors))

    (define (vector-append-subvectors . parts)
      (let append-from ((at 0) (rest parts))
        (cond ((null? rest) (make-vector at))
              ((or (null? (cdr rest)) (null? (cddr rest)))
               (wrong-type 'vector-append-subvectors "a vector, a start and an end" rest))
              (else
               (let ((xs (car rest)) (start (cadr rest)) (end (list-ref rest 2)))
                 (check-subvector 'vector-append-subvectors xs start end)
                 (let ((result (append-from (+ at (- end start)) (list-tail rest 3))))
                   (vector-copy! result at xs start end)
                   result))))))

    ;;; Reversing

    (define (swap! xs i j)
      (let ((x (vector-ref xs i)))
        (vector-set! xs i (vector-ref xs j))
        (vector-set! xs j x)))

    (define (reverse-range! xs start end)
      (do ((low start (+ low 1)) (high (- end 1) (- high 1))) ((>= low high))
        (swap! xs low high)))

    (define (reversed! xs)
      (reverse-range! xs 0 (vector-length xs))
      xs)

    (define (vector-swap! xs i j)
      (let ((size (vector-size 'vector-swap! xs)))
        (check-index 'vector-swap! xs size i)
        (check-index 'vector-swap! xs size j)
        (swap! xs i j)))

    (define-ranged (vector-reverse! xs (start end)) (vector-size xs)
      (reverse-range! xs start end))

    (define-ranged (vector-reverse-copy xs (start end)) (vector-size xs)
      (reversed! (vector-copy xs start end)))

    ;; Copying first makes it right where the two ranges overlap.
    (define-ranged (vector-reverse-copy! target at xs (start end)) (vector-size xs)
      (let ((size (vector-size 'vector-reverse-copy! target)) (count (- end start)))
        (check-room 'vector-reverse-copy! target size at count)
        (vector-copy! target at xs start end)
        (reverse-range! target at (+ at count))))

    (define-ranged (reverse-vector->list xs (start end)) (vector-size xs)
      (do ((index start (+ index 1)) (items '() (cons (vector-ref xs index) items)))
          ((= index end) items)))

    (define (reverse-list->vector items)
      (check-list 'reverse-list->vector items)
      (reversed! (list->vector items)))

    ;;; Comparing

    (define (vector-empty? xs)
      (= (vector-size 'vector-empty? xs) 0))

    (define (same-elements? same? xs ys)
      (let ((size (vector-length xs)))
        (and (= size (vector-length ys))
             (let loop ((index 0))
               (or (= index size)
                   (and (same? (vector-ref xs index) (vector-ref ys index))
                        (loop (+ index 1))))))))

    (define (vector= same? . vectors)
      (check-procedure 'vector= same?)
      (for-each (lambda (xs) (vector-size 'vector= xs)) vectors)
      (or (null? vectors)
          (let loop ((xs (car vectors)) (rest (cdr vectors)))
            (or (null? rest)
                (and (same-elements? same? xs (car rest)) (loop (car rest) (cdr rest)))))))

    ;;; Traversing several vectors in step

    (define (shorter who size xs)
      (min size (vector-size who xs)))

    (define (same-size who size xs)
      (if (= size (vector-size who xs)) size (wrong-type who "vectors of one length" xs)))

    (define (common-size who narrow xs more)
      (do ((rest more (cdr rest)) (size (vector-size who xs) (narrow who size (car rest))))
          ((null? rest) size)))

    (define (elements-at index vectors)
      (map (lambda (xs) (vector-ref xs index)) vectors))

    ;; In `body`, `size` is what `narrow` makes of the vectors' lengths, `xs` is the first vector,
    ;; and `(call index state ...)` applies `f` to the states and then the elements at `index`.
    (define-syntax define-traversal
      (syntax-rules ()
        ((_ (name f state ... xs) (narrow size call) body)
         (define name
           (case-lambda
             ((f state ... xs)
              (check-procedure 'name f)
              (let ((size (vector-size 'name xs))
                    (call (lambda (index state ...) (f state ... (vector-ref xs index)))))
                body))
             ((f state ... xs ys)
              (check-procedure 'name f)
              (let ((size (narrow 'name (vector-size 'name xs) ys))
                    (call (lambda (index state ...)
                            (f state ... (vector-ref xs index) (vector-ref ys index)))))
                body))
             ((f state ... xs . more)
              (check-procedure 'name f)
              (let ((size (common-size 'name narrow xs more))
                    (call (lambda (index state ...)
                            (apply f state ... (vector-ref xs index) (elements-at index more)))))
                body)))))))

    (define-traversal (vector-fold combine seed xs) (shorter size call)
      (do ((index 0 (+ index 1)) (state seed (call index state)))
          ((= index size) state)))

    (define-traversal (vector-fold-right combine seed xs) (shorter size call)
      (do ((index (- size 1) (- index 1)) (state seed (call index state)))
          ((< index 0) state)))

    (define-traversal (vector-map! f xs) (shorter size call)
      (do ((index 0 (+ index 1))) ((= index size))
        (vector-set! xs index (call index))))

    (define-traversal (vector-count matches? xs) (shorter size call)
      (do ((index 0 (+ index 1)) (count 0 (if (call index) (+ count 1) count)))
          ((= index size) count)))

    ;; The first `index` from `from`, by steps of `step` and short of `to`, where `test` is true.
    (define-syntax search
      (syntax-rules ()
        ((_ (index from to step) test)
         (let loop ((index from))
           (cond ((= index to) #f)
                 (test index)
                 (else (loop (+ index step))))))))

    (define-traversal (vector-index matches? xs) (shorter size call)
      (search (index 0 size 1) (call index)))

    (define-traversal (vector-skip matches? xs) (shorter size call)
      (search (index 0 size 1) (not (call index))))

    (define-traversal (vector-index-right matches? xs) (same-size size call)
      (search (index (- size 1) -1 -1) (call index)))

    (define-traversal (vector-skip-right matches? xs) (same-size size call)
      (search (index (- size 1) -1 -1) (not (call index))))

    (define-traversal (vector-any matches? xs) (shorter size call)
      (let loop ((index 0))
        (and (< index size) (or (call index) (loop (+ index 1))))))

    (define-traversal (vector-every matches? xs) (shorter size call)
      (let loop ((index 0) (last #t))
        (if (and last (< index size)) (loop (+ index 1) (call index)) last)))

    ;;; Traversing one vector

    (define (vector-cumulate combine seed xs)
      (check-procedure 'vector-cumulate combine)
      (let* ((size (vector-size 'vector-cumulate xs))
             (result (make-vector size)))
        (let loop ((index 0) (state seed))
          (if (= index size)
              result
              (let ((state (combine state (vector-ref xs index))))
                (vector-set! result index state)
                (loop (+ index 1) state))))))

    ;; What does not match is put in from the end, and turned round afterwards.
    (define (vector-partition matches? xs)
      (check-procedure 'vector-partition matches?)
      (let* ((size (vector-size 'vector-partition xs))
             (result (make-vector size)))
        (let loop ((index 0) (count 0))
          (if (= index size)
              (begin (reverse-range! result count size)
                     (values result count))
              (let ((x (vector-ref xs index)))
                (cond ((matches? x)
                       (vector-set! result count x)
                       (loop (+ index 1) (+ count 1)))
                      (else
                       (vector-set! result (- size 1 (- index count)) x)
                       (loop (+ index 1) count))))))))

    (define (vector-binary-search xs key compare)
      (check-procedure 'vector-binary-search compare)
      (let loop ((low 0) (high (vector-size 'vector-binary-search xs)))
        (and (< low high)
             (let* ((middle (quotient (+ low high) 2))
                    (order (compare (vector-ref xs middle) key)))
               (cond ((not (real? order))
                      (wrong-type 'vector-binary-search "a number from the comparison" order))
                     ((< order 0) (loop (+ middle 1) high))
                     ((> order 0) (loop low middle))
                     (else middle))))))))
