; The optimiser neither drops, repeats nor reorders an effect, and a failed check is an effect.
(import (scheme base) (check))

(expect (effects (let* ((a (note 1)) (b (note 2))) (note 3) (list b a))) (1 2 3))
(expect (effects (let ((unused (note 1))) (note 2))) (1 2))
(expect (effects (let ((x (note 1))) (if (hidden #f) x 0))) (1))
(expect (effects (let ((x (note 1))) (do ((i 0 (+ i 1))) ((= i 3)) (hidden x)))) (1))
(expect (effects (if (begin (note 1) #t) (note 2) (note 3))) (1 2))
(expect (effects (if (note 1) 'same 'same)) (1))
(expect (effects (if (list (note 1)) (note 2) (note 3))) (1 2))
(expect (effects (car (cons 0 (note 1)))) (1))
(expect (effects (pair? (vector (note 1)))) (1))
(expect (effects (* 0 (note 1))) (1))
(expect (effects (or (note #f) (and (note 1) (note #f) (note 2)) (note 3))) (#f 1 #f 3))
(expect (effects (case (note 1) ((2) 'two) ((3) 'three) (else 'other))) (1))
(expect (effects ((begin (note 1) (lambda () (note 2))))) (1 2))
(expect (effects (letrec* ((a (note 1)) (f (lambda () c)) (b (note 2)) (c (note 3))) (f))) (1 2 3))
(expect (effects (let () (define (f) b) (define a (note 1)) (define b (note 2)) (f))) (1 2))
(expect (effects (guard (e (#t (note 'caught))) (note 1) (car 0) (note 2))) (1 caught))
(expect (effects (guard (e (#t #f)) (let ((x (car (hidden 0)))) (note 1) x))) ())
(expect (effects (guard (e (#t #f)) ((lambda (a b) a) (note 1)))) (1))
(expect (effects (guard (e (#t #f)) (do ((i 0 (+ i 1))) (#f) (note i) (vector-ref '#(a b) i))))
        (0 1 2))

; Reads stay on their side of writes.
(expect (let* ((p (list 1)) (a (car p))) (set-car! p 2) (list a (car p))) (1 2))
(expect (let* ((p (list 1)) (q (hidden p)) (a (car p))) (set-car! q 2) (list a (car p))) (1 2))
(expect (let* ((s (make-string 1 #\a)) (same? (string=? s "a"))) (string-set! s 0 #\b) same?) #t)
(expect (let* ((l (list 1 2)) (n (length l))) (set-cdr! l '()) (list n (length l))) (2 1))
(expect (let* ((v (vector 1)) (copy (vector-copy v))) (vector-set! v 0 2) copy) #(1))
(expect (let* ((p (make-parameter 1)) (a (p))) (parameterize ((p 2)) (list a (p)))) (1 2))

; An allocation happens as often as it is evaluated.
(expect (let* ((p (cons 1 2)) (f (lambda () p))) (eq? (f) (f))) #t)
(expect (let ((f (lambda () (vector 1)))) (eq? (f) (f))) #f)
(expect (let ((f (lambda () (string #\a)))) (string-set! (f) 0 #\b) (f)) "a")
(expect (let ((f (lambda (x) `(,x 2)))) (set-car! (f 1) 0) (f 1)) (1 2))

; A test tells the type on one branch only, and no more than it tested.
(define (car-unless-pair x) (if (pair? x) 'pair (car x)))
(define (car-after-either x y) (if (or (pair? x) (pair? y)) (car x) 'neither))
(define (index-by-number v i) (if (number? i) (vector-ref v i) 'no))
(expect-error (car-unless-pair (hidden 1)))
(expect-error (car-after-either (hidden 1) '(1)))
(expect-error (index-by-number (vector 1 2) (hidden 1.0)))
(expect-error (index-by-number (vector 1 2) (hidden -1)))
(expect-error (+ (hidden 'a) 0))
(expect-error (* 1 (hidden "one")))
(expect-error (+ (hidden 'a)))
(expect-error (< 2 1 (hidden 'a)))
(expect (if (hidden #t) 'fine (/ 1 0)) fine)

; A handler runs where the fault is, inside the extents around it.
(expect (effects
         (call/cc
          (lambda (k)
            (with-exception-handler
             (lambda (e) (note 'handler) (k 0))
             (lambda ()
               (dynamic-wind (lambda () (note 'in))
                             (lambda () (vector-ref (vector) 0))
                             (lambda () (note 'out))))))))
        (in handler out))
(report)
