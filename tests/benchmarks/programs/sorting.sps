#!r6rs
;;; The standard sorts, on numbers, strings and records, in order already and not.

(import (rnrs) (workload common))

(define-record-type person (fields name age))

(define random (make-random 16))
(define numbers (tabulate 60000 (lambda (i) (random 1000000))))
(define people
  (tabulate 20000 (lambda (i)
                    (let ((name (random-word random)))
                      (make-person name (random 90))))))

(define (by key less?)
  (lambda (a b) (less? (key a) (key b))))

(run-rounds
 (lambda ()
   (let ((ascending (list-sort < numbers))
         (descending (list->vector numbers))
         (roll (list-sort (by person-age <) (list-sort (by person-name string<?) people)))
         (names (vector-sort string<? (list->vector (map person-name people)))))
     (vector-sort! > descending)
     (list (fold-left mix 0 (list-sort < (append ascending '(5 3 1))))
           (vector-ref descending 1000)
           (person-name (list-ref roll 10000))
           (vector-ref names 10000)))))
