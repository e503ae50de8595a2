#!r6rs
;;; Counts the words of a text, keeps a window of the recent ones, and groups anagrams.

(import (rnrs) (workload common))

(define (empty-table)
  (make-hashtable string-hash string=?))

(define text
  (let* ((random (make-random 4))
         (vocabulary (list->vector (tabulate 20000 (lambda (i) (random-word random))))))
    (tabulate 150000 (lambda (i)
                       (string-copy (vector-ref vocabulary (random (+ 1 (random 20000)))))))))

(define (count-words words)
  (let ((counts (empty-table)))
    (for-each (lambda (word) (hashtable-update! counts word (lambda (n) (+ n 1)) 0)) words)
    counts))

;; How many words were also among the `width` before them.
(define (count-repeats words width)
  (let ((last-seen (empty-table)))
    (let scan ((ahead words) (behind words) (position 0) (repeats 0))
      (if (null? ahead)
          repeats
          (let ((repeat? (hashtable-contains? last-seen (car ahead)))
                (full? (>= position width)))
            (hashtable-set! last-seen (car ahead) position)
            (when (and full? (eqv? (hashtable-ref last-seen (car behind) #f) (- position width)))
              (hashtable-delete! last-seen (car behind)))
            (scan (cdr ahead)
                  (if full? (cdr behind) behind)
                  (+ position 1)
                  (if repeat? (+ repeats 1) repeats)))))))

(define (group-anagrams words)
  (let ((groups (empty-table)))
    (vector-for-each (lambda (word)
                       (hashtable-update! groups
                                          (list->string (list-sort char<? (string->list word)))
                                          (lambda (group) (cons word group))
                                          '()))
                     words)
    groups))

(run-rounds
 (lambda ()
   (let ((counts (count-words text)))
     (list (hashtable-size counts)
           (hashtable-ref counts (car text) 0)
           (count-repeats text 1000)
           (hashtable-size (group-anagrams (hashtable-keys counts)))))))
