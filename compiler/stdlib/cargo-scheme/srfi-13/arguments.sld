;;; Parsing and checking the optional range of a string, for procedures that programs write.

(define-library (cargo-scheme srfi-13 arguments)
  (export string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec (rename range? substring-spec-ok?))
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals))
  (begin
    ;; `client` is the procedure to blame. If it is not given by name, it is an irritant.
    (define (check-for who client s start end)
      (cond ((range? s start end))
            ((or (symbol? client) (string? client)) (check-substring client s start end))
            (else (assertion-violation who "a bad range was given to" client s start end))))

    (define (check-substring-spec client s start end)
      (check-for 'check-substring-spec client s start end))

    (define (parse who client s arguments)
      (define (checked rest start end)
        (check-for who client s start end)
        (values rest start end))
      (check-list who arguments)
      (let ((size (if (string? s) (string-length s) 0)))
        (cond ((null? arguments) (checked '() 0 size))
              ((null? (cdr arguments)) (checked '() (car arguments) size))
              (else (checked (cddr arguments) (car arguments) (cadr arguments))))))

    (define (string-parse-start+end client s arguments)
      (parse 'string-parse-start+end client s arguments))

    (define (string-parse-final-start+end client s arguments)
      (let-values (((rest start end) (parse 'string-parse-final-start+end client s arguments)))
        (unless (null? rest)
          (assertion-violation 'string-parse-final-start+end "too many arguments for" client rest))
        (values start end)))

    (define-syntax let-string-start+end
      (syntax-rules ()
        ((_ (start end) client s arguments body ...)
         (let-values (((start end) (string-parse-final-start+end client s arguments)))
           body ...))
        ((_ (start end rest) client s arguments body ...)
         (let-values (((rest start end) (string-parse-start+end client s arguments)))
           body ...))))))
