(import (chezscheme) (check))

(define-syntax leaving
  (syntax-rules ()
    ((_ leave (setting ...) form) (call/cc (lambda (leave) (parameterize (setting ...) form))))))

(expect (leaving leave ((exit-handler leave)) (exit 3)) 3)
(expect (leaving leave ((reset-handler (lambda () (leave 'reset)))) (reset)) reset)
(expect (leaving leave ((abort-handler (lambda () (leave 'aborted)))) (abort)) aborted)
(expect (parameterize ((break-handler list)) (break 'who "message")) (who "message"))

(define (unhandled thunk)
  (parameterize ((current-exception-state (create-exception-state))) (thunk)))

(expect (leaving leave ((base-exception-handler leave)) (unhandled (lambda () (raise 'one)))) one)
(expect (leaving leave ((base-exception-handler (lambda (c) (leave (condition-who c)))))
                 (unhandled (lambda () (car (hidden 1)))))
        car)
(expect (parameterize ((base-exception-handler list)) (unhandled (lambda () (raise-continuable 2))))
        (2))

(expect (let ((port (open-output-string)))
          (leaving leave ((console-error-port port) (reset-handler (lambda () (leave #f))))
                   (unhandled (lambda () (error 'f "failed"))))
          (get-output-string port))
        "Exception in f: failed\n")

(expect (let ((port (open-output-string)))
          (parameterize ((console-input-port (open-input-string "(+ 1 2) (exit)"))
                         (console-output-port port))
            (new-cafe))
          (get-output-string port))
        "> 3\n> ")

(expect (effects (dynamic-wind #t (lambda () (note 1)) (lambda () (note 2)) (lambda () (note 3))))
        (1 2 3))
(expect (list (fx< 1) (fl>= 1.0) (fx< 1 2 3 3) (r6rs:fx+ 1 2)) (#t #t #f 3))
(expect (procedure-arity-mask (case-lambda ((a) a) ((a b c . d) a))) -6)
(expect (list (cfl+) (cfl* 2.0+1.0i 2.0) (cfl-imag-part 1.0) (fllp 1.0)) (0.0 4.0+2.0i 0.0 2046))
(expect (parameterize ((generate-inspector-information 0)) (generate-inspector-information)) #t)

(define-record-type base (fields (mutable a)))
(define-record-type derived (parent base) (fields b))
(let ((type (record-type-descriptor derived)) (x (make-derived 1 2)))
  ((csv7:record-field-mutator type 0) x 3)
  (expect (list (csv7:record-type-field-names type) ((csv7:record-field-accessor type 'a) x))
          ((a b) 3)))
(report)
