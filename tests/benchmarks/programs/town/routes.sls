#!r6rs
;;; Dijkstra's algorithm, on a grid of the costs of entering each place.

(library (town routes)
  (export cheapest-route)
  (import (rnrs) (town grid) (town queue))

  (define (cheapest-route costs from to)
    (let ((seen (grid-like costs #f))
          (waiting (enqueue empty-queue 0 from)))
      (let search ()
        (let ((cost (queue-priority waiting)) (place (queue-item waiting)))
          (define (reach next)
            (unless (grid-ref seen next)
              (grid-set! seen next #t)
              (set! waiting (enqueue waiting (+ cost (grid-ref costs next)) next))))
          (set! waiting (dequeue waiting))
          (cond ((place=? place to) cost)
                (else (for-each-neighbour reach costs place)
                      (search))))))))
