;;; SRFI 27. Sources start alike, so only `random-source-randomize!` makes a run differ.

(import (scheme base) (scheme read) (scheme write) (only (srfi 1) count every list-tabulate)
        (srfi 27) (check) (blame))

(define (draws count thunk) (list-tabulate count (lambda (index) (thunk))))

(define (sample source)
  (let ((draw (random-source-make-integers source)))
    (draws 4 (lambda () (draw 1000000000)))))

(define (indexed i j)
  (let ((source (make-random-source)))
    (random-source-pseudo-randomize! source i j)
    source))

;;; Sources and states

(expect (map random-source? (list default-random-source (make-random-source) 1)) (#t #t #f))
(expect (equal? (sample (make-random-source)) (sample (make-random-source))) #t)
(expect (equal? (sample (make-random-source)) (draws 4 (lambda () (random-integer 1000000000)))) #t)
(expect (let ((source (make-random-source))) (equal? (sample source) (sample source))) #f)

(define (through-text x)
  (let ((port (open-output-string)))
    (write x port)
    (read (open-input-string (get-output-string port)))))

(expect (let* ((source (indexed 1 2))
               (draw (random-source-make-reals source))
               (state (random-source-state-ref source))
               (first (draws 3 draw)))
          (draws 2 (lambda ()
                     (random-source-state-set! source state)
                     (equal? first (draws 3 draw)))))
        (#t #t))
(expect (let ((source (indexed 3 4)) (copy (make-random-source)))
          (random-source-state-set! copy (through-text (random-source-state-ref source)))
          (equal? (sample source) (sample copy)))
        #t)

(expect (equal? (sample (indexed 5 (expt 10 30))) (sample (indexed 5 (expt 10 30)))) #t)
(expect (map (lambda (i j) (equal? (sample (indexed 0 1)) (sample (indexed i j))))
             (list 1 0 0 (expt 2 64))
             (list 0 0 (+ (expt 2 64) 1) 1))
        (#f #f #f #f))
(expect (apply equal? (draws 2 (lambda ()
                                 (let ((source (make-random-source)))
                                   (random-source-randomize! source)
                                   (sample source)))))
        #f)

;; From the state 1, 2, 3, 4, xoshiro256++ gives 41943041 and then 58720359. A draw below 2^61 is
;; the top 61 bits of one of those.
(expect (let ((source (make-random-source)) (state (make-bytevector 32 0)))
          (for-each (lambda (word) (bytevector-u8-set! state (* word 8) (+ word 1))) '(0 1 2 3))
          (random-source-state-set! source state)
          (draws 2 (lambda () ((random-source-make-integers source) (expt 2 61)))))
        (5242880 7340044))

;;; Distributions. The margins are five standard deviations or more.

(define (in-even-thirds? numbers limit)
  (and (every (lambda (x) (and (<= 0 x) (< x limit))) numbers)
       (every (lambda (third)
                (< 870 (count (lambda (x) (= (floor (/ (* x 3) limit)) third)) numbers) 1130))
              '(0 1 2))))

(define (uniform-below? limit)
  (let ((numbers (draws 3000 (lambda () (random-integer limit)))))
    (and (every exact-integer? numbers)
         (in-even-thirds? numbers limit)
         (in-even-thirds? (map (lambda (n) (modulo n 3)) numbers) 3))))

(expect (random-integer 1) 0)
(expect (map uniform-below? (list 3 3000 (* 3 (expt 2 60)) (expt 2 62) (* 3 (expt 2 62))
                                  (expt 2 64) (expt 10 50)))
        (#t #t #t #t #t #t #t))

(define (reals . unit)
  (draws 3000 (apply random-source-make-reals default-random-source unit)))
(define (uniform-flonums? numbers)
  (and (every inexact? numbers) (every positive? numbers) (in-even-thirds? numbers 1)))

(expect (map uniform-flonums? (list (draws 3000 random-real) (reals) (reals 1e-3) (reals 1e-30)))
        (#t #t #t #t))
(expect (let ((numbers (reals 1/4))) (list (apply min numbers) (apply max numbers))) (1/4 3/4))
(expect (every (lambda (x) (eqv? x 2/3)) (reals 2/3)) #t)

;;; Errors

(expect-blame (random-integer 0))
(expect-blame (random-integer 2.0))
(expect-blame (random-source-make-integers 'source))
(expect-blame (random-source-make-reals default-random-source 1))
(expect-blame (random-source-state-ref 'source))
(expect-blame (random-source-state-set! default-random-source (make-bytevector 32 0)))
(expect-blame (random-source-pseudo-randomize! default-random-source -1 0))

(report)
