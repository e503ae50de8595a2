;;; SRFI 41. Its two parts have the same bindings as the whole.

(import (scheme base) (scheme write) (srfi 41) (srfi 41 primitive) (srfi 41 derived)
        (check) (blame))

(define (all stream) (stream->list stream))
(define (some stream) (stream->list 5 stream))
(define naturals (stream-from 0))
(define (never) (error "evaluated too early"))
(define (xcons rest x) (cons x rest))

;;; Primitives

(define samples (list stream-null (stream-cons (never) (never)) '() '(1)))
(expect (map stream? samples) (#t #t #f #f))
(expect (map stream-null? samples) (#t #f #f #f))
(expect (map stream-pair? samples) (#f #t #f #f))
(expect (stream-car (stream-cdr (stream-cons (never) (stream-cons 2 (never))))) 2)
(expect (stream? (stream-cdr (stream-cons 1 (never)))) #t)
(expect (stream? ((stream-lambda () (never)))) #t)
(expect (all ((stream-lambda (a . rest) (define b 2) (stream a b rest)) 1 3)) (1 2 (3)))
(expect (effects (let ((s (stream-cons (note 'head) (begin (note 'tail) stream-null))))
                   (note 'made)
                   (all s)
                   (all s)))
        (made head tail))
(expect (let ((port (open-output-string)))
          (write naturals port)
          (get-output-string port))
        "#<stream>")
(expect-blame (stream-car stream-null))
(expect-blame (stream-cdr '(1)))
(expect-blame (stream-null? (stream-cdr (stream-cons 1 2))))
(expect-blame (stream-car (letrec ((s (stream-let loop () s))) s)))

;; A stream that another returns is computed once, whichever is forced first.
(expect (effects (let* ((inner (stream-let loop () (note 'once) (stream 1)))
                        (outer (stream-let loop () inner)))
                   (note (all outer))
                   (note (all inner))))
        (once (1) (1)))

;; If forcing a stream or an element forces it again, the first value stands.
(expect (letrec* ((first? #t)
                  (s (stream-let loop ()
                       (cond (first? (set! first? #f) (stream-car s) (stream 'outer))
                             (else (stream 'inner))))))
          (stream-car s))
        inner)
(expect (letrec* ((first? #t)
                  (s (stream (cond (first? (set! first? #f) (stream-car s) 'outer) (else 'inner)))))
          (stream-car s))
        inner)

;; One that an error left unfinished can be forced again.
(expect (let* ((ready? #f)
               (inner (stream-let loop () (if ready? (stream 1) (never))))
               (outer (stream-let loop () inner)))
          (guard (problem (#t (set! ready? #t))) (stream-car outer))
          (list (all inner) (all outer)))
        ((1) (1)))

;;; Sources

(define-stream (countdown n)
  (if (= n 0) stream-null (stream-cons n (countdown (- n 1)))))

(expect (list (all (countdown 3)) (all (stream)) (all (list->stream '(1 2)))) ((3 2 1) () (1 2)))
(expect (list (stream->list 0 naturals) (stream->list 9 (countdown 1))) (() (1)))
(expect (stream->list 1 (stream-cons 1 (never))) (1))
(expect (all (port->stream (open-input-string "ab"))) (#\a #\b))
(expect (all (parameterize ((current-input-port (open-input-string "c"))) (port->stream))) (#\c))
(expect (some (stream-constant 1 2)) (1 2 1 2 1))
(expect (some (stream-from 1 -1/2)) (1 1/2 0 -1/2 -1))
(expect (some (stream-iterate (lambda (n) (* n 3)) 1)) (1 3 9 27 81))
(expect (map all (list (stream-range 1 4) (stream-range 4 1) (stream-range 0 5 2)
                       (stream-range 1 1) (stream-range 1 4 -1)))
        ((1 2 3) (4 3 2) (0 2 4) () ()))
(expect (all (stream-unfold - positive? (lambda (n) (- n 1)) 3)) (-3 -2 -1))
(expect (let-values (((evens small)
                      (stream-unfolds (lambda (n)
                                        (values (+ n 1)
                                                (and (even? n) (list n))
                                                (if (< n 2) (list n) '())))
                                      0)))
          (list (some evens) (all small)))
        ((0 2 4 6 8) (0 1)))
(define (noting-generator n) (values (+ n 1) (list (note n)) '(0)))
(expect (effects (let-values (((a b) (stream-unfolds noting-generator 0)))
                   (stream->list 2 a)
                   (stream->list 3 b)))
        (0 1 2))
(expect-blame (list->stream '(1 . 2)))
(expect-blame (port->stream "text"))
(expect-blame (stream-from 'a))
(expect-blame (stream-range 0 'a))
(expect-blame (stream->list -1 naturals))
(expect-blame stream-unfolds (all (stream-unfolds (lambda (n) (values n 'bad)) 0)))

;;; From streams to streams

(expect (list (all (stream-append))
              (some (stream-append (stream 'a) (stream) naturals (stream 'b))))
        (() (a 0 1 2 3)))
(expect (some (stream-concat (stream-map countdown naturals))) (1 2 1 3 2))
(expect (map all (list (stream-take 2 naturals) (stream-take 9 (countdown 1)))) ((0 1) (1)))
(expect (all (stream-take 1 (stream-cons 1 (never)))) (1))
(expect (list (some (stream-drop 2 naturals)) (all (stream-drop 9 (countdown 1)))) ((2 3 4 5 6) ()))
(expect (all (stream-take-while odd? (stream 1 3 4 5))) (1 3))
(expect (all (stream-drop-while odd? (stream 1 3 4 5))) (4 5))
(expect (some (stream-filter odd? naturals)) (1 3 5 7 9))
(expect (all (stream-map + naturals (stream 10 20) naturals)) (10 22))
(expect (all (stream-zip naturals (stream 'a 'b))) ((0 a) (1 b)))
(expect (all (stream-scan xcons '() (stream 1 2))) (() (1) (2 1)))
(expect (all (stream-reverse (countdown 3))) (1 2 3))
(expect-blame (stream-append naturals '()))
(expect-blame (stream-take 1.5 naturals))
(expect-blame (stream-filter 'odd? naturals))
(expect-blame (stream-map + naturals 1))
(expect-blame stream-concat (all (stream-concat (stream 1))))

(define fibonacci
  (stream-cons 0 (stream-cons 1 (stream-map + fibonacci (stream-cdr fibonacci)))))
(expect (stream-ref fibonacci 90) 2880067194370816120)

;; Elements that are only moved about are not evaluated.
(define untouched (stream (never) (never)))
(expect (map stream-length
             (list (stream-append untouched untouched) (stream-concat (stream untouched))
                   (stream-take 1 untouched) (stream-drop 1 untouched) (stream-reverse untouched)
                   (stream-map car untouched) (stream-zip untouched untouched)))
        (4 2 1 1 2 2 2))

;;; Consumers

(expect (stream-fold xcons '() (stream 1 2)) (2 1))
(expect (effects (stream-for-each note (countdown 2))) (2 1))
(expect (effects (stream-for-each (lambda (a b) (note (+ a b))) naturals (stream 10 20))) (10 21))
(expect (stream-ref (stream (never) 'b) 1) b)
(expect-blame (stream-ref (countdown 2) 2))
(expect-blame (stream-length '()))

;;; Comprehensions and patterns

(expect (all (stream-of 1)) (1))
(expect (some (stream-of (list x y) (x in naturals) (odd? x) (z is (+ x 1)) (y in (stream x z))))
        ((1 1) (1 2) (3 3) (3 4) (5 5)))
(expect (all (stream-of x (x in (countdown 2)) (x in (countdown x)))) (2 1 1))
(expect (all (stream-of 1 (odd? 2))) ())

(define (shape s)
  (stream-match s
    (() 'empty)
    ((x) (list 'one x))
    ((x y) (= x y) 'twins)
    ((_ _) 'two)
    ((_ y . rest) (odd? y) (list y (stream-car rest)))
    (whole (stream-length whole))))
(expect (map shape (list (stream) (stream 1) (stream 1 1) (stream 1 2) naturals (countdown 3)))
        (empty (one 1) twins two (1 2) 3))
(expect (stream-match untouched ((x) x) ((_ . _) 'unseen)) unseen)
(expect (effects (stream-match (begin (note 'once) naturals) (() 0) (_ 1))) (once))
(expect-blame (stream-match naturals (() 0)))
(expect-blame (stream-match '() (_ 0)))

(report)
