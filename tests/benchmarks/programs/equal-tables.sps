#!r6rs
;;; Life on an unbounded board, whose cells are lists in tables, and a memoised edit distance.

(import (rnrs) (workload common))

(define (empty-table)
  (make-hashtable equal-hash equal?))

(define offsets '((-1 -1) (-1 0) (-1 1) (0 -1) (0 1) (1 -1) (1 0) (1 1)))

(define (next-generation alive)
  (let ((neighbours (empty-table)) (next (empty-table)))
    (vector-for-each
     (lambda (cell)
       (for-each (lambda (offset)
                   (hashtable-update! neighbours (map + cell offset) (lambda (n) (+ n 1)) 0))
                 offsets))
     (hashtable-keys alive))
    (let-values (((cells counts) (hashtable-entries neighbours)))
      (vector-for-each (lambda (cell count)
                         (when (or (= count 3) (and (= count 2) (hashtable-contains? alive cell)))
                           (hashtable-set! next cell #t)))
                       cells
                       counts))
    next))

(define (population-after generations cells)
  (let ((board (empty-table)))
    (for-each (lambda (cell) (hashtable-set! board cell #t)) cells)
    (do ((i 0 (+ i 1))
         (board board (next-generation board)))
        ((= i generations) (hashtable-size board)))))

(define (edit-distance a b)
  (let ((known (empty-table)))
    (let distance ((i (string-length a)) (j (string-length b)))
      (cond ((= i 0) j)
            ((= j 0) i)
            ((hashtable-ref known (cons i j) #f))
            (else
             (let* ((same? (char=? (string-ref a (- i 1)) (string-ref b (- j 1))))
                    (best (min (+ (distance (- i 1) j) 1)
                               (+ (distance i (- j 1)) 1)
                               (+ (distance (- i 1) (- j 1)) (if same? 0 1)))))
               (hashtable-set! known (cons i j) best)
               best))))))

(run-rounds
 (lambda ()
   (let* ((random (make-random 3))
          (phrase (lambda () (apply string-append (tabulate 5 (lambda (i) (random-word random)))))))
     (list (population-after 250 '((1 0) (2 0) (0 1) (1 1) (1 2)))
           (sum-over 30 (lambda (i) (let* ((a (phrase)) (b (phrase))) (edit-distance a b))))))))
