; Procedural macros, and the same tools at run time.
(import (rnrs) (check))

(define-syntax loop
  (lambda (form)
    (syntax-case form ()
      ((keyword body ...)
       (with-syntax ((break (datum->syntax #'keyword 'break)))
         #'(call/cc (lambda (break) (let again () body ... (again)))))))))
(expect (let ((again 0)) (loop (set! again (+ again 1)) (when (= again 3) (break again)))) 3)
(define-syntax once (syntax-rules () ((_ x) (loop (break x)))))
(expect (let ((break 'mine)) (once break)) mine)

(define-syntax kind
  (lambda (form)
    (syntax-case form ()
      (name (identifier? #'name) #''alone)
      ((_ x) (identifier? #'x) #''identifier)
      ((_ x ...) #`(list #,(length #'(x ...)) #,@(reverse #'(x ...)))))))
(expect (list kind (kind a) (kind 1 2 3)) (alone identifier (3 3 2 1)))

(define-syntax compare
  (lambda (form)
    (syntax-case form ()
      ((_ a b) #`'(#,(free-identifier=? #'a #'b) #,(bound-identifier=? #'a #'b))))))
(define-syntax compare-with-car (syntax-rules () ((_ x) (compare x car))))
(expect (list (compare car car) (compare-with-car car) (let ((car 0)) (compare-with-car car)))
        ((#t #t) (#t #f) (#f #f)))

(define cell (list 1))
(define-syntax head (identifier-syntax (_ (car cell)) ((set! _ x) (set! cell (list x)))))
(expect (begin (set! head (+ head 1)) (list head cell)) (2 (2)))

; A transformer may have macros and state of its own.
(define-syntax serial
  (let ((count 0))
    (define-syntax next! (syntax-rules () ((_) (begin (set! count (+ count 1)) count))))
    (lambda (form) (next!))))
(expect (let* ((a (serial)) (b (serial))) (- b a)) 1)
(expect (let () (let-syntax ((def (syntax-rules () ((_ x) (define x 1))))) (def spliced)) spliced)
        1)

(expect (syntax-case '(1 (2 3) #(4)) () ((a (b ...) #(c)) (syntax->datum #'(c b ... a)))) (4 2 3 1))
(expect (map identifier? (cons #'x (generate-temporaries '(1 2)))) (#t #t #t))
(expect (apply bound-identifier=? (generate-temporaries '(a a))) #f)
(expect (syntax-case #'(else 1) (else) ((else x) (syntax->datum #'x)) (_ 'no)) 1)
(expect (guard (e ((syntax-violation? e) 'violation)) (syntax-case 1 () ((a) 'list))) violation)
(expect (guard (e (#t (list (condition-who e) (syntax->datum (syntax-violation-subform e)))))
          (syntax-violation #f "bad" #'(who part) #'part))
        (who part))
(report)
