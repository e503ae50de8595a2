;;; Every shape of call. A known procedure recurs ten times, since a single call would be inlined.

(import (chezscheme) (timing))

(inputs (one 1) (ten 10) (left 0) (three '(1 2 3)) (hundred (iota 100)) (row (vector 1 2 3)))

;; What every other idiom pays as well.
(idiom "the empty loop" (i) one)

;;; Known procedures. The arguments change places, so that none of them is constant or dead.

(define (descend-0)
  (set! left (- left 1))
  (if (< left 0) 0 (- one (descend-0))))

(define-syntax define-descent
  (syntax-rules ()
    ((_ name first other ...)
     (define (name n first other ...)
       (if (= n 0) first (- first (name (- n 1) other ... first)))))))

(define (descend-1 n) (if (= n 0) 0 (- n (descend-1 (- n 1)))))
(define-descent descend-4 a b c)
(define-descent descend-5 a b c d)
(define-descent descend-6 a b c d e)
(define-descent descend-8 a b c d e f g)
(define-descent descend-12 a b c d e f g h j k l)

(idiom "known call, 0 arguments" (i) (begin (set! left ten) (descend-0)))
(idiom "known call, 1 argument" (i) (descend-1 ten))
(idiom "known call, 4 arguments" (i) (descend-4 ten i one 3))
(idiom "known call, 5 arguments" (i) (descend-5 ten i one 3 4))
(idiom "known call, 6 arguments" (i) (descend-6 ten i one 3 4 5))
(idiom "known call, 8 arguments" (i) (descend-8 ten i one 3 4 5 6 7))
(idiom "known call, 12 arguments" (i) (descend-12 ten i one 3 4 5 6 7 8 9 10 11))

;; Each calls both, so that inlining one in the other does not leave a simple loop.
(define-syntax define-rally
  (syntax-rules ()
    ((_ ping pong first other ...)
     (begin
       (define (ping n first other ...)
         (cond ((<= n 0) first)
               ((> n 99) (ping (- n 2) first other ...))
               (else (pong (- n 1) other ... first))))
       (define (pong n first other ...)
         (cond ((<= n 0) (- first))
               ((> n 99) (pong (- n 2) first other ...))
               (else (ping (- n 1) other ... first))))))))

(define-rally ping-2 pong-2 a)
(define-rally ping-6 pong-6 a b c d e)
(define-rally ping-12 pong-12 a b c d e f g h j k l)

(idiom "mutual tail calls, 2 arguments" (i) (ping-2 ten i))
(idiom "mutual tail calls, 6 arguments" (i) (ping-6 ten i one 3 4 5))
(idiom "mutual tail calls, 12 arguments" (i) (ping-12 ten i one 3 4 5 6 7 8 9 10 11))

;;; Unknown procedures

(inputs (take-0 (lambda () one))
        (take-1 (lambda (a) a))
        (take-4 (lambda (a b c d) (+ a d)))
        (take-5 (lambda (a b c d e) (+ a e)))
        (take-6 (lambda (a b c d e f) (+ a f)))
        (take-8 (lambda (a b c d e f g h) (+ a h)))
        (take-12 (lambda (a b c d e f g h j k l m) (+ a m))))

(idiom "unknown call, 0 arguments" (i) (take-0))
(idiom "unknown call, 1 argument" (i) (take-1 i))
(idiom "unknown call, 4 arguments" (i) (take-4 i 2 3 4))
(idiom "unknown call, 5 arguments" (i) (take-5 i 2 3 4 5))
(idiom "unknown call, 6 arguments" (i) (take-6 i 2 3 4 5 6))
(idiom "unknown call, 8 arguments" (i) (take-8 i 2 3 4 5 6 7 8))
(idiom "unknown call, 12 arguments" (i) (take-12 i 2 3 4 5 6 7 8 9 10 11 12))

(define-syntax relay
  (syntax-rules ()
    ((_ next first other ...)
     (lambda (n first other ...)
       (if (= n 0) first (next (- n 1) other ... first))))))

(inputs (relay-0 (lambda () (set! left (- left 1)) (if (< left 0) 0 (relay-0))))
        (relay-1 (lambda (n) (if (= n 0) 0 (relay-1 (- n 1)))))
        (relay-4 (relay relay-4 a b c))
        (relay-5 (relay relay-5 a b c d))
        (relay-6 (relay relay-6 a b c d e))
        (relay-8 (relay relay-8 a b c d e f g))
        (relay-12 (relay relay-12 a b c d e f g h j k l)))

(idiom "unknown tail calls, 0 arguments" (i) (begin (set! left ten) (relay-0)))
(idiom "unknown tail calls, 1 argument" (i) (relay-1 ten))
(idiom "unknown tail calls, 4 arguments" (i) (relay-4 ten i 2 3))
(idiom "unknown tail calls, 5 arguments" (i) (relay-5 ten i 2 3 4))
(idiom "unknown tail calls, 6 arguments" (i) (relay-6 ten i 2 3 4 5))
(idiom "unknown tail calls, 8 arguments" (i) (relay-8 ten i 2 3 4 5 6 7))
(idiom "unknown tail calls, 12 arguments" (i) (relay-12 ten i 2 3 4 5 6 7 8 9 10 11))

(define (fibonacci/k n k)
  (if (< n 2)
      (k n)
      (fibonacci/k (- n 1) (lambda (a) (fibonacci/k (- n 2) (lambda (b) (k (+ a b))))))))

(idiom "continuation-passing style" (i) (fibonacci/k ten take-1))

;;; Varying numbers of arguments

(define (nest n . others)
  (if (= n 0) (car others) (- n (nest (- n 1) n others))))

(define step
  (case-lambda
    ((n) (step n 1))
    ((n by) (if (<= n 0) n (- by (step (- n by)))))))

(inputs (gather (lambda items items))
        (choose (case-lambda ((a) a) ((a b) b) ((a b c . others) others)))
        (scale (lambda (n . optional) (* n (if (null? optional) 2 (car optional))))))

(idiom "rest arguments, known" (i) (nest ten))
(idiom "rest arguments, 3" (i) (gather i 2 3))
(idiom "rest arguments, 8" (i) (gather i 2 3 4 5 6 7 8))
(idiom "optional argument, absent" (i) (scale i))
(idiom "optional argument, given" (i) (scale i 3))
(idiom "case-lambda, known" (i) (step ten))
(idiom "case-lambda, unknown" (i) (choose i (choose i)))

(inputs (eight (iota 8))
        (forward (lambda arguments (apply take-4 arguments))))

(idiom "apply, 4 arguments" (i) (+ 1 (apply take-4 i three)))
(idiom "apply, 8 arguments" (i) (+ 1 (apply take-8 eight)))
(idiom "apply in tail position" (i) (forward i 2 3 4))
(idiom "apply to rest arguments, 100" (i) (apply gather hundred))
(idiom "apply +, 3" (i) (apply + three))
(idiom "apply +, 100" (i) (apply + hundred))
(idiom "apply max, 100" (i) (apply max hundred))

;;; Primitives as values

(inputs (add +) (less? <) (same? eq?) (head car) (join cons) (index vector-ref) (enlist list))

(idiom "+ as a value" (i) (add i one))
(idiom "+ as a value, 4 arguments" (i) (add i one i one))
(idiom "< as a value" (i) (less? i one))
(idiom "eq? as a value" (i) (same? i one))
(idiom "car as a value" (i) (head three))
(idiom "cons as a value" (i) (join i three))
(idiom "vector-ref as a value" (i) (index row one))
(idiom "list as a value" (i) (enlist i one i))

;;; Multiple values

(define (two-sums n)
  (if (= n 0)
      (values 0 1)
      (let-values (((a b) (two-sums (- n 1))))
        (values b (+ a b)))))

(inputs (give-2 (lambda () (values one ten)))
        (give-6 (lambda () (values one 2 3 4 5 ten))))

(idiom "2 values, known" (i) (let-values (((a b) (two-sums ten))) (+ a b)))
(idiom "2 values, unknown" (i) (let-values (((a b) (give-2))) (+ a b)))
(idiom "6 values, unknown" (i) (let-values (((a b c d e f) (give-6))) (+ a f)))
(idiom "call-with-values, unknown consumer" (i) (call-with-values give-2 gather))

;;; Loops and closures

(idiom "named let" (i)
  (let sum ((items hundred) (total 0))
    (if (null? items) total (sum (cdr items) (+ total (car items))))))

(idiom "nested do, assigned variable" (i)
  (let ((total 0))
    (do ((x 0 (+ x 1))) ((= x ten) total)
      (do ((y 0 (+ y 1))) ((= y ten))
        (set! total (+ total (bitwise-xor x y)))))))

(inputs (call (lambda (f) (f one))))

(idiom "closure, made and called" (i) (call (lambda (x) (+ x i))))
(idiom "closure over an assigned variable" (i)
  (let ((total i))
    (call (lambda (x) (set! total (+ total x))))
    total))

(idiom "closures that call each other" (i)
  (letrec ((up (lambda (n) (if (> n 5) i (down (+ n 3)))))
           (down (lambda (n) (up (- n 1)))))
    (+ (call up) (call down))))
