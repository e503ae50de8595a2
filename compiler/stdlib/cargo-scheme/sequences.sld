;;; Traversals of vectors and strings. Given several, they stop at the end of the shortest.

(define-library (cargo-scheme sequences)
  (export vector-map vector-for-each string-map string-for-each)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme optionals) check-substring))
  (begin
    (define (shortest who size first more)
      (let loop ((least (size who first)) (more more))
        (if (null? more)
            least
            (loop (min least (size who (car more))) (cdr more)))))

    (define (elements-at index ref sequences)
      (if (null? sequences)
          '()
          (cons (ref (car sequences) index) (elements-at index ref (cdr sequences)))))

    ;; After one string may come a start and an end, as in SRFI 13, which so shares these bindings.
    (define (part who s bounds)
      (let ((end (if (null? (cdr bounds)) (string-size who s) (cadr bounds))))
        (check-substring who s (car bounds) end)
        (substring s (car bounds) end)))

    (define (never x) #f)

    ;; `(repeat count index call)` evaluates `call` at each `index` below `count`, in order.
    (define-syntax define-traversal
      (syntax-rules ()
        ((_ name size ref starts-range? (repeat option ...))
         (define name
           (case-lambda
             ((f xs)
              (check-procedure 'name f)
              (let ((count (size 'name xs)))
                (repeat count index (f (ref xs index)) option ...)))
             ((f xs ys)
              (check-procedure 'name f)
              (if (starts-range? ys)
                  (name f (part 'name xs (list ys)))
                  (let ((count (min (size 'name xs) (size 'name ys))))
                    (repeat count index (f (ref xs index) (ref ys index)) option ...))))
             ((f xs . more)
              (check-procedure 'name f)
              (if (and (starts-range? (car more)) (null? (cddr more)))
                  (name f (part 'name xs more))
                  (let ((count (shortest 'name size xs more)) (all (cons xs more)))
                    (repeat count index (apply f (elements-at index ref all)) option ...)))))))))

    (define-syntax for-effect
      (syntax-rules ()
        ((_ count index call)
         (do ((index 0 (+ index 1))) ((= index count))
           call))))

    ;; The result is made after the last call and filled on the way back, so a continuation that
    ;; returns into a call again gets a new one.
    (define-syntax collect
      (syntax-rules ()
        ((_ count index call make store!)
         (let loop ((index 0))
           (if (= index count)
               (make count)
               (let* ((element call)
                      (result (loop (+ index 1))))
                 (store! result index element)
                 result))))))

    (define (store-character! result index x)
      (if (char? x) (string-set! result index x) (wrong-type 'string-map "a character" x)))

    (define-traversal vector-map vector-size vector-ref never (collect make-vector vector-set!))
    (define-traversal string-map string-size string-ref fixnum?
      (collect make-string store-character!))
    (define-traversal vector-for-each vector-size vector-ref never (for-effect))
    (define-traversal string-for-each string-size string-ref fixnum? (for-effect))))
