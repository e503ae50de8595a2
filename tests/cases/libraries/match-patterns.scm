; Each kind of pattern, on what it matches and on what it does not.
(import (scheme base) (check) (cargo-scheme match))

(define-syntax try
  (syntax-rules ()
    ((_ subject pattern result) (match (hidden subject) (pattern result) (_ 'no)))))

;;; Literals

(expect (map (match-lambda (1 'one) (1.0 'inexact) (1/2 'half) (100000000000000000000 'big) (_ 'no))
             (list 1 1.0 (/ 2 4) (expt 10 20) 2))
        (one inexact half big no))
(expect (try (list 'a (vector "b")) '(a #("b")) 'yes) yes)
(expect (try (bytevector 1 2) #u8(1 2) 'yes) yes)
(expect (try '() #f 'yes) no)

;;; Repetition

(expect (try '(1 2) (x ___) x) (1 2))
(expect (list (try '() (x ..1) x) (try '(1) (x ..1) x) (try '(1) (x **1) x)) (no (1) (1)))
(expect (list (try '(1 2) (x ..3) x) (try '(1 2 3 4) (x __3) x)) (no (1 2 3 4)))
(expect (map (lambda (items) (try items (x ..= 2 y) (list x y))) '((1 2) (1 2 3) (1 2 3 4)))
        (no ((1 2) 3) no))
(expect (map (lambda (items) (try items (x *.. 1 2) x)) '(() (1) (1 2) (1 2 3))) (no (1) (1 2) no))
(expect (list (try '(1 2) (x =.. 2) x) (try '(1 2) ((? odd?) ..* 0 2) 'yes)) ((1 2) no))
(expect (try '((1 2 3) (4 5)) ((a ... z) ...) (list a z)) (((1 2) (4)) (3 5)))
(expect (try '(1 2 . 3) (a ... z) z) no)
(expect (let ((ring (list 1 2)))
          (set-cdr! (cdr ring) ring)
          (list (try ring (x ...) 'yes) (try ring ((? number?) ... z) 'yes)
                (try ring (_ *** 3) 'yes)))
        (no no no))
(expect (try '#(1 2 3 4 5) #(a b ... y z) (list a b y z)) (1 (2 3) 4 5))
(expect (list (try '#(1) #(a b ... z) b) (try '#(1 2) #(a b ... z) b)) (no ()))
(expect (list (try '#(1 2 3) #(x *.. 1 2) x) (try '#((a . 1)) #((k . v) ..1) k)) (no (a)))
(expect (try (make-vector 100000 '(1)) #((x) ... _) (length x)) 99999)

;;; Repeated variables

(expect (list (try '((1) (1)) (a a) a) (try '(1 2) (a a) a)) ((1) no))
(expect (list (try '(k (k 1) (k 2)) (a (a b) ...) b) (try '(k (j 1)) (a (a b) ...) b)) ((1 2) no))
(expect (list (try '((1 2) (1 2)) ((a ...) (a ...)) a) (try '(#(1) #(2)) (#(a ...) #(a ...)) a))
        ((1 2) no))
(expect (try '((1 1) (2 2)) ((a a) ...) a) (1 2))
(expect (list (try '(1 2 1) (a b (or a b)) 'yes) (try '(1 2 3) (a b (or a b)) 'yes)) (yes no))

;;; Operators

(expect (list (try 1 (and) 'yes) (try 1 (or) 'yes)) (yes no))
(expect (try '(b 2) (or ('a x) ('b x) x) x) 2)
(expect (map (lambda (x) (try x (not 1 (_ . _)) 'yes)) '(1 (1) 2)) (no no yes))
(expect (try '(2 3 5) (a b (? (lambda (c) (= c (+ a b))))) 'yes) yes)
(expect (try '(1 2 3) (_ . (? list? (= length n))) n) 2)
(expect (let ((odd? even?)) (try (list odd? 2) (test (? test)) 'yes)) yes)
(expect (try '(a (b 1) (c (d 2 goal))) (path *** 'goal) path) (a c d))
(expect (try '(a (b (x 1)) (c (x 2))) ((or 'a 'c) *** ('x n)) n) 2)
(expect (try '(a (b 1)) (_ *** 2) 'yes) no)
(expect (let nest ((tree 'goal) (depth 0))
          (if (< depth 100000)
              (nest (list 'in tree) (+ depth 1))
              (try tree (path *** 'goal) (length path))))
        100000)
(expect (try '(1 2) (name object) object) 2)

;;; Quasi-patterns

(expect (try '(if _ 2) `(if _ ,x) x) 2)
(expect (try '(f 1 2 end) `(f ,@xs end) xs) (1 2))
(expect (try '(let ((a 1) (b 2))) `(let ((,names ,_) ...)) names) (a b))
(expect (try '#(v 1 2) `#(v ,@xs) xs) (1 2))
(expect (try '(a b . c) `(a . ,rest) rest) (b . c))
(expect (try '`(a ,(b 1)) ``(a ,(b ,x)) x) 1)

;;; Getters and setters

(expect (let ((data (list 1 (vector 2 3))))
          (match data
            (((set! first!) #(_ (and (get! last) (set! last!))))
             (first! 'a)
             (last! 'b)
             (list (last) data))))
        (b (a #(2 b))))
(expect (let ((x 1)) (match x ((set! x!) (x! 2))) x) 2)
(expect (let ((data (list 1 2)))
          (match data (((set! setters) ...) (for-each (lambda (set) (set 0)) setters)))
          data)
        (0 0))

(report)
