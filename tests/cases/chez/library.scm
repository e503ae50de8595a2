;; The procedures and forms of (chezscheme) that compute.
(import (chezscheme) (check))

;;; Lists, strings and vectors

(expect (list (enumerate '(a b)) (atom? 1) (append! (list 1) '(2)) (remq! 'a (list 'a 'b)))
        ((0 1) #t (1 2) (b)))
(expect (merge (lambda (a b) (< (car a) (car b))) '((1 a) (3 a)) '((1 b) (2 b)))
        ((1 a) (1 b) (2 b) (3 a)))
(expect (subst 'x '(b) '(a (b) b)) (a x . x))
(expect (let ((text (make-string 5 #\-)))
          (string-copy! "abc" 1 text 0 2)
          (substring-fill! text 3 4 #\*)
          text)
        "bc-*-")
(expect (bytevector->s8-list (s8-list->bytevector '(-1 2))) (-1 2))
(expect (let ((v (make-fxvector 2 1))) (fxvector-set! v 0 5) (fxvector->list v)) (5 1))
(expect-error (fxvector 1.5))
(expect (map enum-set? (list (make-enumeration '(a)) '(a))) (#t #f))

;;; Numbers

(expect (list (fx+) (fx+ 1 2 3 4) (fx- 1) (fx- 9 1 2) (fx* 2 3 4) (fx/ -7 2) (fxmodulo -7 2))
        (0 10 -1 6 24 -3 1))
(expect-error (fx+ (most-positive-fixnum) 1 -1))
(expect-error (fxquotient (most-negative-fixnum) -1))
(expect (list (fxsll 3 2) (fxsll -1 1) (fxsra -8 1) (fxsrl 8 1)) (12 -2 -4 4))
(expect (list (= (fxsrl -1 1) (most-positive-fixnum)) (fxsll (most-positive-fixnum) 1)
              (= (fxsll 1 (- (fixnum-width) 1)) (most-negative-fixnum)))
        (#t -2 #t))
(expect (list (logbit? 1 2) (logbit0 1 7) (logbit1 3 1) (logtest 1 2) (ash 1 70) (integer-length 8))
        (#t 5 9 #f 1180591620717411303424 4))
(expect (list (isqrt 17) (isqrt 16.0) (expt-mod 2 100 7) (conjugate 1+2i) (magnitude-squared 3+4i))
        (4 4.0 2 1-2i 25))
(expect (list (sinh 0) (cosh 0) (sinh 1e-20) (tanh 1000.0) (acosh 1.0) (real? (acosh 0.5)))
        (0 1 1e-20 1.0 0.0 #f))
(expect (list (decode-float -1.5) (flonum->fixnum -2.7)) (#(6755399441055744 -52 -1) -2))
(expect (number->string 255 16) "FF")
(expect (let* ((seed (random-seed)) (first (random 1000000000)))
          (random-seed seed)
          (list (= first (random 1000000000)) (random 1) (< 0 (random 0.5) 0.5)))
        (#t 0 #t))
(expect-error (random 0))

;;; Tables and property lists

(expect (let ((table (make-hash-table)))
          (put-hash-table! table 'a 1)
          (eq-hashtable-update! table 'a add1 0)
          (hash-table-map table list))
        ((a 2)))
(expect-error (eq-hashtable-ref (make-eqv-hashtable) 1 #f))
(expect (symbol-hashtable-cell (make-hashtable symbol-hash eq?) 'a 0) (a . 0))
(expect (begin (putprop 'fred 'a 1) (putprop 'fred 'b 2) (putprop 'fred 'a 3) (remprop 'fred 'b)
               (list (property-list 'fred) (getprop 'fred 'b) (getprop 'fred 'b 'none)))
        ((a 3) #f none))

;;; Control

(expect ((rec count (lambda (x) (if (null? x) 0 (add1 (count (cdr x)))))) '(a b)) 2)
(expect (map (lambda (x) (record-case x ((add plus) (a b) (+ a b)) (neg (a) (- a)) (else 'other)))
             '((plus 1 2) (neg 1) (what)))
        (3 -1 other))
(expect (let ((car cdr)) (list (#2%car '(1)) (#3%fx+ 1 2 3))) (1 6))
(expect (let () (eval-when (compile) (define x 1)) (eval-when (load eval) (define x 2)) x) 2)
(expect (let () (import scheme) (import r5rs) (let-syntax () (define x 1)) x) 1)

;;; Records

(define-record point (x (immutable y)) ((norm (+ (abs x) (abs y)))))
(define-record spot point ((mutable ptr colour)) () ((constructor new-spot) (prefix "spot.")))
(define-structure (tree left right) ((size 0)))

(expect (let ((p (make-point 1 -2))) (set-point-x! p 5)
          (list (point-x p) (point-y p) (point-norm p)))
        (5 -2 3))
(expect (let ((s (new-spot 1 2 'red))) (list (point? s) (spot? s) (point-norm s) (spot.colour s)))
        (#t #t 3 red))
(expect (record-type-field-names (type-descriptor point)) #(x y norm))
(expect (let ((t (make-tree 'l 'r))) (set-tree-size! t 2) (list t (tree? t) (tree? '#(tree))))
        (#(tree l r 2) #t #f))
(expect (record-field-mutable? (make-record-type "cell" '(a (immutable b))) 1) #f)
(expect (map record-constructor-descriptor? (list (record-constructor-descriptor point) 1)) (#t #f))

;;; Paths

(expect (map (lambda (path)
               (list (path-first path) (path-rest path) (path-parent path) (path-last path)))
             '("a" "/a/b" "a//b/" "../c" ".."))
        (("" "a" "" "a") ("/" "a/b" "/a" "b") ("a" "b/" "a//b" "") (".." "c" ".." "c")
         (".." "" ".." "")))
(expect (map (lambda (path) (list (path-root path) (path-extension path)))
             '("a.b.c" "a.b/c" "a/.."))
        (("a.b" "c") ("a.b/c" "") ("a/.." "")))

;;; Times

(define (parts date)
  (list (date-year date) (date-month date) (date-day date) (date-hour date) (date-week-day date)
        (date-year-day date)))

(expect (map (lambda (second) (parts (time-utc->date (make-time 'time-utc 0 second) 0)))
             '(0 -1 951782400 4107542400))
        ((1970 1 1 0 4 0) (1969 12 31 23 3 364) (2000 2 29 0 2 59) (2100 3 1 0 1 59)))
(expect (time-second (date->time-utc (make-date 0 0 0 1 1 1 1970 3600))) 0)
(expect (date-and-time (make-date 0 1 2 3 4 5 2020 0)) "Mon May  4 03:02:01 2020")
(expect-error (make-date 0 0 0 0 29 2 2100 0))
(expect (date-day (make-date 0 0 0 0 31 12 2020 0)) 31)
(expect (let* ((start (make-time 'time-utc 900000000 1))
               (end (add-duration start (make-time 'time-duration 200000000 0))))
          (list (time-second end) (time-nanosecond (time-difference end start)) (time<? start end)))
        (2 200000000 #t))
(expect-error (time<? (current-time) (current-time 'time-monotonic)))
(expect (let ((before (statistics)))
          (collect)
          (> (sstats-gc-count (sstats-difference (statistics) before)) 0))
        #t)
(report)
