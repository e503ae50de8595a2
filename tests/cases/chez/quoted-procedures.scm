;; A transformer may quote a procedure, for the expand-time code of its output.
(define-syntax with-counter
  (lambda (form)
    (syntax-case form ()
      ((_ name start body ...)
       (let ((count (datum start)))
         #`(let-syntax ((name '#,(lambda (use) (set! count (add1 count)) count)))
             body ...))))))

(with-counter next 10
  (define first (next)))

(write (with-counter next 0 (list first (next) (next))))
(newline)
