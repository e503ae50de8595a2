#!r6rs
;;; What the programs share: the rounds, and inputs that are the same in every Scheme.

(library (workload common)
  (export run-rounds argument make-random random-word tabulate sum-over mix)
  (import (rnrs))

  ;; The number on the command line, if there is one.
  (define (argument default)
    (or (string->number (car (reverse (command-line)))) default))

  ;; Every round does the same work, so the output does not depend on how many there are.
  (define (run-rounds round)
    (let ((result (round)))
      (do ((left (- (argument 10) 1) (- left 1)))
          ((= left 0))
        (unless (equal? (round) result)
          (error 'run-rounds "two rounds disagree" result)))
      (write result)
      (newline)))

  ;; A procedure that takes a limit and gives a number below it.
  (define (make-random seed)
    (lambda (limit)
      (set! seed (mod (* seed 48271) 2147483647))
      (mod seed limit)))

  (define (random-word random)
    (list->string
     (tabulate (+ 3 (random 8)) (lambda (i) (integer->char (+ 97 (random 26)))))))

  ;; Unlike `map`, this calls `make` in order.
  (define (tabulate count make)
    (do ((i 0 (+ i 1))
         (made '() (cons (make i) made)))
        ((= i count) (reverse made))))

  (define (sum-over count term)
    (do ((i 0 (+ i 1))
         (sum 0 (+ sum (term i))))
        ((= i count) sum)))

  ;; One step of a checksum.
  (define (mix sum n)
    (mod (+ (* sum 31) n) 1000000007)))
