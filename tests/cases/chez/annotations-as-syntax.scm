;; `datum->syntax` and `eval` see through annotations, and the syntax keeps their positions.
(import (chezscheme) (check))

(define (annotated text)
  (let ((file (string-append (getenv "TMPDIR") "/" (number->string (string-hash text)))))
    (with-output-to-file file (lambda () (display text)) 'replace)
    (let ((sfd (call-with-port (open-file-input-port file)
                 (lambda (port) (make-source-file-descriptor file port)))))
      (let-values (((datum end) (get-datum/annotations (open-input-string text) sfd 0)))
        datum))))

(define (offsets syntax)
  (let ((source (annotation-source (syntax->annotation syntax))))
    (list (source-object-bfp source) (source-object-efp source))))

(define call (datum->syntax #'here (annotated "(f #(1 \"λ\")\n  (g . x))")))
(expect (syntax->datum call) (f #(1 "λ") (g . x)))
(expect (syntax-case call () ((f v (g . x)) (map offsets (list call #'f #'v #'x))))
        ((0 22) (1 2) (3 11) (19 20)))

(define here (scheme-environment))
(expect (eval (annotated "(let ((x 2)) (* x x))") here) 4)
(expect (eval (annotated "'(a #(b) () . c)") here) (a #(b) () . c))
(expect (eval (list 'reverse (annotated "(list 1 'two)")) here) (two 1))

;; Without the lines of its file, an annotation is only its expression.
(define loose (make-annotation 'x (make-source-object (source-file-descriptor "none" 0) 4 5) 'x))
(expect (identifier? (datum->syntax #'here loose)) #t)
(expect (syntax->annotation (datum->syntax #'here loose)) #f)
(report)
