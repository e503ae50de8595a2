;;; What a script sets, and what `eval-when` does for `compile`, is there for the forms that follow.

(source-directories '("parts" "."))
(include "answer.ss")
(load "macros.ss")

(define shared 'run)
(define table (make-eq-hashtable))
(eval-when (compile)
  (optimize-level 2)
  (no-such-switch #t)
  (define (only-compiling) 'helper)
  (define shared 'compile))
(eval-when (compile load eval) (hashtable-set! table 'key 'value))
(define-syntax facts
  (lambda (form)
    #`'#,(datum->syntax #'here
                        (list (optimize-level) (only-compiling) (hashtable-ref table 'key #f)))))
(write (list answer from-parts (facts) (optimize-level) shared (hashtable-size table)))
