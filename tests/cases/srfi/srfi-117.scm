(import (scheme base) (srfi 117) (check) (blame))

;; The elements after one more is added at the back, which shows that the last pair is right.
(define (extended queue)
  (list-queue-add-back! queue 'end)
  (list-queue-list queue))

(define (changed change! . items)
  (let ((queue (make-list-queue items)))
    (change! queue)
    (extended queue)))

(define (big? n) (> n 2))
(define (next n) (+ n 1))

;;; Constructors and accessors

(expect (extended (list-queue)) (end))
(expect (extended (make-list-queue '() '())) (end))
(expect (let ((items (list 1 2))) (extended (make-list-queue items (cdr items))) items) (1 2 end))
(expect (let ((items (list 1 2))) (extended (make-list-queue items items))) (1 2 end))
(expect (changed (lambda (queue) (extended (list-queue-copy queue))) 1 2) (1 2 end))
(expect (extended (list-queue-unfold big? - next 1)) (-1 -2 end))
(expect (extended (list-queue-unfold big? - next 1 (list-queue 0))) (-1 -2 0 end))
(expect (extended (list-queue-unfold-right big? - next 1 (list-queue 0))) (0 -2 -1 end))
(expect (map list-queue? (list (list-queue) '() '(1))) (#t #f #f))
(expect (map list-queue-empty? (list (list-queue) (list-queue 1))) (#t #f))
(expect (let ((queue (list-queue 1 2 3))) (values (list-queue-front queue) (list-queue-back queue)))
        1 3)
(expect (list-queue-first-last (list-queue 1 2)) (1 2) (2))
(expect (let ((queue (list-queue 1)))
          (list-queue-remove-front! queue)
          (list-queue-first-last queue))
        () ())

;;; Mutators

(expect (changed (lambda (queue) (list-queue-add-front! queue 0))) (0 end))
(expect (changed (lambda (queue) (list-queue-add-front! queue 0)) 1) (0 1 end))
(expect (changed list-queue-remove-front! 1 2) (2 end))
(expect (changed list-queue-remove-back! 1) (end))
(expect (changed list-queue-remove-back! 1 2 3) (1 2 end))
(expect (changed list-queue-remove-all! 1 2) (end))
(expect (map (lambda (remove!) (remove! (list-queue 1 2)))
             (list list-queue-remove-front! list-queue-remove-back! list-queue-remove-all!))
        (1 2 (1 2)))
(expect (changed (lambda (queue) (list-queue-set-list! queue (list 3 4))) 1) (3 4 end))
(expect (changed (lambda (queue) (list-queue-set-list! queue '() '())) 1) (end))

;;; Whole queues

(expect (extended (list-queue-append (list-queue 1) (list-queue) (list-queue 2))) (1 2 end))
(expect (changed (lambda (queue) (extended (list-queue-append (list-queue 0) queue))) 1) (1 end))
(expect (extended (list-queue-append!)) (end))
(expect (extended (list-queue-append! (list-queue) (list-queue 1) (list-queue 2) (list-queue)))
        (1 2 end))
(expect (changed (lambda (queue) (list-queue-append! queue queue)) 1) (1 end))
(expect (extended (list-queue-concatenate (list (list-queue 1) (list-queue 2)))) (1 2 end))
(expect (extended (list-queue-map - (list-queue 1 2))) (-1 -2 end))
(expect (changed (lambda (queue) (list-queue-map! - queue)) 1 2) (-1 -2 end))
(expect (effects (list-queue-for-each note (list-queue 1 2))) (1 2))

;;; Misuse

(define spoilt (list-queue 1 2 3))
(set-cdr! (cdr (list-queue-list spoilt)) (list-queue-list spoilt))

(expect-blame (make-list-queue '(1 . 2)))
(expect-blame (make-list-queue (list-queue-list spoilt)))
(expect-blame (make-list-queue (list 1) '()))
(expect-blame (list-queue-front (list-queue)))
(expect-blame (list-queue-back '(1)))
(expect-blame (list-queue-remove-front! (list-queue)))
(expect-blame (list-queue-remove-back! spoilt))
(expect-blame (list-queue-copy spoilt))
(expect-blame (list-queue-for-each - spoilt))
(expect-blame (list-queue-append! (list-queue) 1))
(expect-blame (list-queue-unfold big? - next 1 '()))
(report)
