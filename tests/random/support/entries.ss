;;; Compares calls that the compiler inlines with calls of the same procedures as values.

#!chezscheme
(import (prefix (scheme base) r7rs:) (scheme time) (only (mzscheme) keyword?))

(define-record-type thing (fields field))

;; A datum of each type, and the edges of each representation. Those that can change are new.
(define makers
  (append
   (map (lambda (datum) (lambda () datum))
        `(0 1 -1 2 62 63 64 255 256 55296 4611686018427387903 -4611686018427387904
          4611686018427387904 -18446744073709551617 1/2 0.0 -0.0 2.0 -1.5 1e300 +inf.0 +nan.0 +i
          #t #f #\a #\x10ffff symbol () ,(eof-object) ,car ,(make-thing 1)))
   (list (lambda () (list (list 1 2) 3 4))
         (lambda () (cons 1 2))
         (lambda () (vector))
         (lambda () (vector 1 2))
         (lambda () (string #\a #\b))
         (lambda () (make-bytevector 9 255))
         (lambda () (box 1)))))

;; What the call gives or raises, and what it leaves of its arguments.
(define (outcome procedure chosen)
  (let ((arguments (map (lambda (make) (make)) chosen)))
    (guard (problem ((condition? problem)
                     (list (assertion-violation? problem)
                           (and (who-condition? problem) (condition-who problem))
                           arguments)))
      (list (call-with-values (lambda () (apply procedure arguments)) list) arguments))))

(define (compare name count inlined general)
  (let choose ((left count) (chosen '()))
    (if (> left 0)
        (for-each (lambda (make) (choose (- left 1) (cons make chosen))) makers)
        (let ((got (outcome inlined chosen)) (wanted (outcome general chosen)))
          (unless (equal? got wanted)
            (printf "~s gave ~s, not ~s\n" name got wanted))))))

(define-syntax check
  (syntax-rules ()
    ((_ name argument ...)
     (compare 'name (length '(argument ...)) (lambda (argument ...) (name argument ...)) name))))
