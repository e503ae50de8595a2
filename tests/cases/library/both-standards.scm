;; All of both standards in one program, with only the names that differ left out of one of them.
(import (except (rnrs)
                error let-syntax letrec-syntax bytevector-copy! char-numeric?
                open-output-file call-with-output-file with-output-to-file)
        (prefix (only (rnrs) error let-syntax bytevector-copy! char-numeric?) r6:)
        (rnrs eval) (rnrs mutable-pairs) (rnrs mutable-strings) (rnrs r5rs)
        (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme cxr)
        (scheme eval) (scheme file) (scheme inexact) (scheme lazy) (scheme load)
        (scheme process-context) (scheme r5rs) (scheme read) (scheme repl) (scheme time)
        (scheme write)
        (check))

(define-syntax raised
  (syntax-rules ()
    ((_ expression inspector ...)
     (guard (problem (#t (values (inspector problem) ...))) expression))))

;;; The names that differ

(expect (raised (error "cat" "dog") error? who-condition? condition-message condition-irritants)
        #t #f "cat" ("dog"))
(expect (raised (r6:error "cat" "dog") error-object? error-object-message error-object-irritants)
        #t "dog" ())
(expect (let ((x 'outer)) (let () (let-syntax () (define x 'inner) x) x)) outer)
(expect (let ((x 'outer)) (let () (r6:let-syntax () (define x 'inner)) x)) inner)
(expect (let ((a (bytevector 1 2)) (b (bytevector 3 4))) (bytevector-copy! a 0 b 0 1) (list a b))
        (#u8(3 2) #u8(3 4)))
(expect (let ((a (bytevector 1 2)) (b (bytevector 3 4))) (r6:bytevector-copy! a 0 b 0 1) (list a b))
        (#u8(1 2) #u8(1 4)))
(expect (list (char-numeric? #\xBD) (r6:char-numeric? #\xBD)) (#f #t))

;;; What one binding does for both

(expect (list (/ -2.0 0) (nan? (/ 0.0 0)) (/ 4 2.0 0)) (-inf.0 #t +inf.0))
(expect (raised (/ 2 0) assertion-violation? error-object?) #t #t)
(expect (list (map + '(1 2) '(10)) (vector-map + '#(1) '#(10 20))) ((11) #(11)))

(define-record-type account (open-account owner) account? (owner owner) (sum sum set-sum!))
(define-record-type loan (fields rate))
(define-record-type marker)
(define-record-type savings (parent-rtd account #f) (fields term))

(expect (list (owner (open-account 'ada)) (loan-rate (make-loan 3)) (marker? (make-marker)))
        (ada 3 #t))
(expect (let ((mine (make-savings 'ada 10 'long)))
          (list (account? mine) (sum mine) (savings-term mine)))
        (#t 10 long))
(expect (values (record-type-field-names account)
                (record-field-mutable? account 0)
                (record-field-mutable? account 1))
        #(owner sum) #f #t)
(expect (let ((mine (open-account 'ada))) ((record-mutator account 1) mine 5) (sum mine)) 5)

;;; The errors of each, as the other sees them

(expect (raised (car 'x) error-object? error-object-irritants) #t (x))
(expect (raised (syntax-violation 'me "no" 1) error-object-message error-object-irritants) "no" ())
(expect (raised (read (open-input-string ")")) read-error? lexical-violation? i/o-read-error?)
        #t #t #t)
(expect (raised (open-input-file "no such file") file-error? i/o-file-does-not-exist-error?) #t #t)
(expect (values (file-error? (make-i/o-file-protection-error "f"))
                (read-error? (make-lexical-violation)))
        #t #t)
(report)
