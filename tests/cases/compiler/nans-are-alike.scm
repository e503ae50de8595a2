;; All NaNs are `eqv?`, whatever their sign and payload, wherever data is compared or hashed.
(import (rnrs) (only (srfi 69) alist->hash-table hash-table-ref/default) (check))

(define (from-bits bits)
  (let ((bytes (make-bytevector 8)))
    (bytevector-u64-native-set! bytes 0 bits)
    (bytevector-ieee-double-native-ref bytes 0)))

(define nans
  (list +nan.0 (/ (hidden 0.) 0.) (from-bits #xfff8000000000000) (from-bits #x7ff8000000000123)))

(define (always? holds?)
  (for-all (lambda (a) (for-all (lambda (b) (and (holds? a b) #t)) nans)) nans))

(define (finds? table key other)
  (hashtable-set! table key 'found)
  (hashtable-contains? table other))

(define-syntax sort-of
  (syntax-rules ()
    ((_ +nan.0) 'nan)
    ((_ other) 'other)))

(define-syntax sort-of-a-computed-nan
  (lambda (form) #`(sort-of #,(- (abs (/ 0. 0.))))))

(expect (always? eqv?) #t)
(expect (always? equal?) #t)
(expect (always? (lambda (a b) (and (eqv? a +nan.0) (equal? +nan.0 b)))) #t)
(expect (always? (lambda (a b) (case a ((1.0 +inf.0) #f) ((+nan.0) #t) (else #f)))) #t)
(expect (always? (lambda (a b) (and (memv a (list 1.0 b)) (member a (list b))))) #t)
(expect (always? (lambda (a b) (and (assv a `((,b))) (assoc a `((,b)))))) #t)
(expect (always? (lambda (a b) (null? (remv a (list b))))) #t)
(expect (always? (lambda (a b) (equal? (make-vector 1000 a) (make-vector 1000 b)))) #t)
(expect (always? (lambda (a b) (eqv? (make-rectangular a 1.) (make-rectangular b 1.)))) #t)
(expect (always? (lambda (a b) (= (equal-hash (cons a (vector a))) (equal-hash (cons b (vector b))))))
        #t)
(expect (always? (lambda (a b) (finds? (make-eqv-hashtable) a b))) #t)
(expect (always? (lambda (a b) (finds? (make-hashtable equal-hash equal?) (list a) (list b)))) #t)
(expect (always? (lambda (a b) (hash-table-ref/default (alist->hash-table `((,a . #t))) b #f))) #t)
(expect (sort-of-a-computed-nan) nan)

;; They are like nothing else, and the zeros are still two.
(expect (always? (lambda (a b) (not (or (eqv? a +inf.0) (equal? 'x b) (= a b))))) #t)
(expect (eqv? (hidden 0.) -0.) #f)

(report)
