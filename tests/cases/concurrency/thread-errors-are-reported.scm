; What a thread or a worker raises is reported if no one is there to join it.
(import (scheme base) (srfi 18) (cargo-scheme parallel))
(thread-start! (make-thread (lambda () (list (vector-ref (vector) 1))) 'careless))
(thread-sleep! 0.05)
(define results (make-channel))
(spawn-worker (lambda () (channel-put! results (error "no luck" 13))))
(spawn-worker (lambda () (list (channel-get results))))
(list (channel-get results))
