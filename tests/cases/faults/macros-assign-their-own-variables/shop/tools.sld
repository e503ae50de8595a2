(define-library (shop tools)
  (export increase! define-counter)
  (import (scheme base))
  (begin
    (define-syntax increase!
      (syntax-rules ()
        ((_ variable amount) (set! variable (+ variable amount)))))

    ;; The variable belongs to the library that uses this, though its name is written here.
    (define-syntax define-counter
      (syntax-rules ()
        ((_ step! read)
         (begin (define count 0)
                (define (read) count)
                (define-syntax step! (syntax-rules () ((_) (increase! count 1))))))))))
