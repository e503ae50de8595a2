;;; A check that an error names the procedure that was misused.

(define-library (blame)
  (export expect-blame)
  (import (scheme base) (only (rnrs conditions) condition-who who-condition?) (check))
  (begin
    ;; The expression raises a condition that names `who`, or else the procedure that it calls.
    (define-syntax expect-blame
      (syntax-rules ()
        ((_ (who argument ...))
         (expect-blame who (who argument ...)))
        ((_ who expression)
         (expect (guard (problem ((who-condition? problem) (condition-who problem))) expression)
                 who))))))
