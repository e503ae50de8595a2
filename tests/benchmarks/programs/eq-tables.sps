#!r6rs
;;; Walks and copies a graph, with tables keyed by the identity of its nodes, and by symbols.

(import (rnrs) (workload common))

(define-record-type node (fields colour (mutable edges)))

(define colours '#(red orange yellow green blue indigo violet black white grey brown pink))

(define (make-graph size random)
  (let ((nodes (list->vector
                (tabulate size (lambda (i) (make-node (vector-ref colours (random 12)) '()))))))
    (do ((i 0 (+ i 1)))
        ((= i size) (vector-ref nodes 0))
      (node-edges-set! (vector-ref nodes i)
                       (tabulate 4 (lambda (edge) (vector-ref nodes (random size))))))))

;; A table from each node that `start` reaches to its distance.
(define (distances start)
  (let ((table (make-eq-hashtable)))
    (hashtable-set! table start 0)
    (let search ((frontier (list start)) (distance 1))
      (define (visit next node)
        (cond ((hashtable-contains? table node) next)
              (else (hashtable-set! table node distance)
                    (cons node next))))
      (if (null? frontier)
          table
          (search (fold-left (lambda (next node) (fold-left visit next (node-edges node)))
                             '()
                             frontier)
                  (+ distance 1))))))

(define (copy-graph start)
  (let ((copies (make-eq-hashtable)) (unfinished '()))
    (define (copy node)
      (or (hashtable-ref copies node #f)
          (let ((new (make-node (node-colour node) (node-edges node))))
            (hashtable-set! copies node new)
            (set! unfinished (cons new unfinished))
            new)))
    (let ((root (copy start)))
      (do () ((null? unfinished) root)
        (let ((node (car unfinished)))
          (set! unfinished (cdr unfinished))
          (node-edges-set! node (map copy (node-edges node))))))))

(define (distance-by-colour table)
  (let ((totals (make-eq-hashtable)))
    (let-values (((nodes distances) (hashtable-entries table)))
      (vector-for-each (lambda (node distance)
                         (hashtable-update! totals (node-colour node)
                                            (lambda (total) (+ total distance))
                                            0))
                       nodes
                       distances))
    (vector-map (lambda (colour) (hashtable-ref totals colour 0)) colours)))

(run-rounds
 (lambda ()
   (let ((random (make-random 2)))
     (tabulate 2 (lambda (i)
                   (distance-by-colour (distances (copy-graph (make-graph 20000 random)))))))))
