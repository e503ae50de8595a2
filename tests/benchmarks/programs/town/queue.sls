#!r6rs
;;; A persistent priority queue, as a skew heap.

(library (town queue)
  (export empty-queue enqueue dequeue queue-priority queue-item)
  (import (rnrs))

  (define-record-type queue (fields priority item left right))

  (define empty-queue #f)

  (define (meld a b)
    (cond ((not a) b)
          ((not b) a)
          ((< (queue-priority b) (queue-priority a)) (meld b a))
          (else (make-queue (queue-priority a)
                            (queue-item a)
                            (meld (queue-right a) b)
                            (queue-left a)))))

  (define (enqueue queue priority item)
    (meld queue (make-queue priority item #f #f)))

  (define (dequeue queue)
    (meld (queue-left queue) (queue-right queue))))
