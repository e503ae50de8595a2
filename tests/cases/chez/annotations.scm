;; A transformer can ask where its operand stands, and read it from the file.
(import (chezscheme) (check))

(define-syntax whereabouts
  (lambda (form)
    (syntax-case form ()
      ((keyword operand)
       (let* ((source (annotation-source (syntax->annotation #'operand)))
              (sfd (source-object-sfd source))
              (start (source-object-bfp source))
              (text (call-with-port (open-source-file sfd) get-string-all)))
         (datum->syntax #'keyword
                        `'(,(source-object-line source)
                           ,(source-object-column source)
                           ,(substring text start (source-object-efp source))
                           ,(call-with-values (lambda () (locate-source sfd start)) list))))))))

(expect (whereabouts (λ  "x")) (18 22 "(λ  \"x\")" ("annotations.scm" 18 22)))
(expect (syntax->annotation '(a)) #f)
(expect (syntax->annotation (datum->syntax #'here 'a)) #f)
(report)
