; Loops in any position keep their variables across calls, collections and re-entry.
(import (scheme base) (check))

(expect (+ 1 (let rows ((i 0) (total 0))
               (if (= i 30)
                   total
                   (rows (+ i 1)
                         (+ total (let columns ((j 0) (sum 0))
                                    (if (> j i) sum (columns (+ j 1) (+ sum (hidden j))))))))))
        4496)

; The inner loop goes on with the outer one, or leaves both.
(define (first-triple limit)
  (let outer ((a 1))
    (and (< a limit)
         (let middle ((b a))
           (if (= b limit)
               (outer (+ a 1))
               (let inner ((c b))
                 (cond ((= c limit) (middle (+ b 1)))
                       ((= (+ (* a a) (* b b)) (hidden (* c c))) (list a b c))
                       (else (inner (+ c 1))))))))))
(expect (list (first-triple 5) (first-triple 20)) (#f (3 4 5)))

; The inner loop calls the outer one, and not in tail position.
(expect (let outer ((n 3))
          (let inner ((i 0)) (if (= i n) '() (cons (outer i) (inner (+ i 1))))))
        (() (()) (() (()))))
(expect (let outer ((n 2))
          (if (= n 0)
              'end
              (list n (let inner ((i 2)) (if (= i 0) (outer (- n 1)) (inner (- i 1)))))))
        (2 (1 end)))

; Variables step all at once.
(expect (do ((n (hidden 25) (- n 1))
             (a 1 b) (b 2 c) (c 3 d) (d 4 e) (e 5 f) (f 6 g) (g 7 h) (h 8 i) (i 9 j) (j 10 k)
             (k 11 (hidden a)))
            ((= n 0) (list a b c d e f g h i j k)))
        (4 5 6 7 8 9 10 11 1 2 3))
(expect (let ((kept (hidden (list 'kept))) (half (hidden 0.5)))
          (list (do ((i 0 (+ i 1)) (x 0.0 (+ x half)) (junk #f (make-vector 10 i))) ((= i 50000) x))
                (do ((i 0 (+ i 1)) (l '() (cons i l))) ((= i 50000) (length l)))
                kept))
        (25000.0 50000 (kept)))

; A loop as a test, and a variable that changes its type on the way.
(expect (if (let find ((l (hidden '(1 2 x)))) (and (pair? l) (or (symbol? (car l)) (find (cdr l)))))
            'found
            'missing)
        found)
(expect (do ((i 0 (+ i 1)) (x 1 (if (= i 2) (/ x 16) (* x 2)))) ((= i 4) x)) 1/2)
(expect (do ((i 0 (+ i 1)) (x 1 (if (= i 2) (* x 1.5) (+ x 1)))) ((= i 4) x)) 5.5)

; Each return into the middle of two loops finds the variables as they were.
(define (reentered)
  (let ((again #f) (results '()))
    (define (visit i j)
      (if (and (= i 1) (= j 1)) (call/cc (lambda (k) (set! again k) 'first)) (+ (* 10 i) j)))
    (let ((grid (do ((i 0 (+ i 1))
                     (rows '() (cons (do ((j 0 (+ j 1)) (row '() (cons (visit i j) row)))
                                         ((= j 3) (reverse row)))
                                     rows)))
                    ((= i 3) (reverse rows)))))
      (set! results (cons grid results))
      (if (null? (cdr results)) (again 'second) results))))
(expect (reentered)
        (((0 1 2) (10 second 12) (20 21 22)) ((0 1 2) (10 first 12) (20 21 22))))

; Backtracking returns into a recursion that builds a list, again and again.
(define (all-choices n)
  (let ((pending '()) (found '()))
    (define (bit) (call/cc (lambda (k) (set! pending (cons k pending)) 0)))
    (let ((bits (let build ((n n)) (if (= n 0) '() (let ((b (bit))) (cons b (build (- n 1))))))))
      (set! found (cons bits found))
      (if (null? pending)
          (reverse found)
          (let ((k (car pending))) (set! pending (cdr pending)) (k 1))))))
(expect (all-choices 3) ((0 0 0) (0 0 1) (0 1 0) (0 1 1) (1 0 0) (1 0 1) (1 1 0) (1 1 1)))

; Branches with calls meet again, several times in a row.
(define (joins a b c)
  (let* ((x (if a (hidden 1) 2))
         (y (if (or b (hidden c)) (+ x (hidden 10)) (hidden x)))
         (z (case y ((1 2) (hidden 'low)) ((11) 'eleven) (else (hidden 'high)))))
    (list x y z)))
(expect (map joins '(#t #f #t #f) '(#f #t #f #f) '(#f #f #t #f))
        ((1 1 low) (2 12 high) (1 11 eleven) (2 2 low)))
(report)
