;;; Checks of indices and ranges, and procedures whose last arguments are a range.

(define-library (cargo-scheme ranges)
  (export check-index check-range check-room define-ranged)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (refuse who sequence . words)
      (define (text word)
        (if (number? word) (number->string word) word))
      (let loop ((message "") (words words))
        (if (null? words)
            (assertion-violation who message sequence)
            (loop (string-append message (text (car words))) (cdr words)))))

    ;; In these three, `size` is the number of places in `sequence` that may be used.

    (define (check-index who sequence size index)
      (check-natural who index)
      (unless (< index size) (refuse who sequence "index " index " is out of range for")))

    (define (check-range who sequence size start end)
      (check-natural who start)
      (check-natural who end)
      (unless (and (<= start end) (<= end size))
        (refuse who sequence start " to " end " is not a range of indices for")))

    (define (check-room who sequence size at count)
      (check-natural who at)
      (unless (<= (+ at count) size)
        (refuse who sequence count " elements do not fit from index " at " of")))

    ;; Defines a procedure whose `start` and `end` are optional, and a checked range of `sequence`.
    (define-syntax define-ranged
      (syntax-rules ()
        ((_ (name parameter ... (start end)) (size sequence) body ...)
         (define name
           (case-lambda
             ((parameter ...) (name parameter ... 0 (size 'name sequence)))
             ((parameter ... start) (name parameter ... start (size 'name sequence)))
             ((parameter ... start end)
              (check-range 'name sequence (size 'name sequence) start end)
              (let () body ...)))))))))
