#!r6rs
;;; Lazy streams and transducers, with the optional and rest arguments that such libraries have.

(import (rnrs) (workload common))

(define (option arguments index default)
  (if (< index (length arguments)) (list-ref arguments index) default))

;;; Streams. None of them ends.

;; The tail is a thunk until it is first asked for.
(define-record-type stream (fields head (mutable later)))

(define (stream-tail s)
  (when (procedure? (stream-later s))
    (stream-later-set! s ((stream-later s))))
  (stream-later s))

(define (counting . options)
  (let ((step (option options 1 1)))
    (let from ((n (option options 0 0)))
      (make-stream n (lambda () (from (+ n step)))))))

(define (stream-map f . streams)
  (make-stream (apply f (map stream-head streams))
               (lambda () (apply stream-map f (map stream-tail streams)))))

(define (stream-filter keep? s)
  (if (keep? (stream-head s))
      (make-stream (stream-head s) (lambda () (stream-filter keep? (stream-tail s))))
      (stream-filter keep? (stream-tail s))))

;; Merges ascending streams, and drops what they repeat.
(define (stream-union . streams)
  (let ((least (apply min (map stream-head streams))))
    (define (advance s)
      (if (= (stream-head s) least) (stream-tail s) s))
    (make-stream least (lambda () (apply stream-union (map advance streams))))))

(define (smooth-numbers . factors)
  (define (multiples factor)
    (stream-map (lambda (n) (* n factor)) all))
  (define all (make-stream 1 (lambda () (apply stream-union (map multiples factors)))))
  all)

(define (primes)
  (define (prime? n)
    (let try ((divisors all))
      (let ((d (stream-head divisors)))
        (or (> (* d d) n) (and (> (mod n d) 0) (try (stream-tail divisors)))))))
  (define all (make-stream 2 (lambda () (stream-filter prime? (counting 3 2)))))
  all)

;;; Transducers. A reducer gives its seed for no arguments, finishes with one, and steps with two.

;; What a step gives when it wants no more input.
(define-record-type done (fields result))

(define (reducer seed step . options)
  (let ((finish (option options 0 values)))
    (case-lambda
      (() seed)
      ((result) (finish result))
      ((result item) (step result item)))))

;; A reducer that steps in its own way, and leaves the rest to `next`.
(define (stepping next step)
  (case-lambda
    ((result item) (step result item))
    (arguments (apply next arguments))))

(define (mapping f . extra)
  (lambda (next)
    (stepping next (lambda (result item) (next result (apply f item extra))))))

(define (filtering keep?)
  (lambda (next)
    (stepping next (lambda (result item) (if (keep? item) (next result item) result)))))

(define (taking count)
  (lambda (next)
    (let ((left count))
      (stepping next (lambda (result item)
                       (set! left (- left 1))
                       (if (< left 0) (make-done result) (next result item)))))))

(define (deduplicating . options)
  (lambda (next)
    (let ((same? (option options 0 equal?)) (previous #f))
      (stepping next (lambda (result item)
                       (let ((repeated? (and previous (same? previous item))))
                         (set! previous item)
                         (if repeated? result (next result item))))))))

(define (grouping size)
  (lambda (next)
    (let ((held '()))
      (stepping next (lambda (result item)
                       (set! held (cons item held))
                       (if (< (length held) size)
                           result
                           (let ((group (reverse held)))
                             (set! held '())
                             (next result group))))))))

(define (pipeline . transducers)
  (lambda (last) (fold-right (lambda (transducer next) (transducer next)) last transducers)))

(define (transduce transducer last s . options)
  (let ((reduce (transducer last)))
    (let feed ((s s) (result (option options 0 (reduce))))
      (if (done? result)
          (reduce (done-result result))
          (feed (stream-tail s) (reduce result (stream-head s)))))))

;;; The work

(define checksum (reducer 0 mix))
(define into-list (reducer '() (lambda (items item) (cons item items)) reverse))

(define (prime-gaps)
  (let ((all (primes)))
    (stream-map - (stream-tail all) all)))

(run-rounds
 (lambda ()
   (list (transduce (pipeline (taking 12000) (filtering (lambda (gap) (> gap 60))))
                    into-list
                    (prime-gaps))
         (transduce (pipeline (taking 24000) (mapping mod 1009)) + (smooth-numbers 2 3 5 7 11))
         (transduce (pipeline (mapping div 3) (deduplicating =) (filtering odd?) (grouping 4)
                              (mapping (lambda (group) (apply + group))) (taking 12000))
                    checksum
                    (stream-map + (counting) (counting 5) (counting 100 -1))
                    7))))
