; Procedures of hundreds of steps, variables or clauses compile, and so do long constants.
(import (rnrs) (check))

; (with-numbers n (macro operand ...)) is (macro (0 1 ... n-1) operand ...).
(define-syntax with-numbers
  (lambda (form)
    (syntax-case form ()
      ((_ count (macro operand ...))
       (with-syntax ((numbers (do ((i (- (syntax->datum #'count) 1) (- i 1)) (l '() (cons i l)))
                                  ((< i 0) l))))
         #'(macro numbers operand ...))))))

(define-syntax statements
  (syntax-rules () ((_ (n ...)) (let ((sum 0)) (set! sum (+ sum (hidden n))) ... sum))))
(expect (with-numbers 400 (statements)) 79800)

(define-syntax live-variables
  (lambda (form)
    (syntax-case form ()
      ((_ (n ...))
       (with-syntax (((x ...) (generate-temporaries #'(n ...))))
         #'(let* ((x (hidden n)) ...) ((hidden (lambda () (+ x ...))))))))))
(expect (with-numbers 150 (live-variables)) 11175)

(define-syntax dispatch
  (syntax-rules () ((_ (n ...)) (lambda (x) (case x ((n) (- n)) ... (else 'other))))))
(expect (map (with-numbers 500 (dispatch)) '(0 250 499 500)) (0 -250 -499 other))

(define-syntax nest
  (syntax-rules ()
    ((_ () inner) inner)
    ((_ (n . more) inner) (cons n (nest more inner)))))
(expect (length (with-numbers 300 (nest (hidden '())))) 300)

(define-syntax operands (syntax-rules () ((_ (n ...) operator) (operator n ...))))
(expect (vector-ref (with-numbers 2000 (operands vector)) 1999) 1999)
(expect (with-numbers 2000 (operands (hidden +))) 1999000)
(expect (apply + (with-numbers 50000 (quote))) 1249975000)
(report)
