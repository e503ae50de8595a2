; A worker has the program's heap limit, a failed parallel-map stops its workers, and exit ends the program.
(import (scheme base) (scheme process-context) (scheme write) (cargo-scheme parallel))
(define (show x) (write x) (newline))
(define (outcome thunk) (guard (e ((error-object? e) (error-object-message e)) (else e)) (thunk)))
(define (forever) (let spin () (spin)))

(show (outcome (lambda () (worker-join (spawn-worker (lambda () (let grow ((all '())) (grow (cons (make-vector 1000) all)))))))))
(define unread (make-channel))
(show (outcome (lambda () (worker-join (spawn-worker (lambda () (let fill () (channel-put! unread (make-bytevector 1000000)) (fill))))))))
(set! unread #f)
(show (outcome (lambda () (parallel-map (lambda (n) (if (= n 1) (raise 'first) (forever))) '(1 2 3)))))

(dynamic-wind values
              (lambda ()
                (spawn-worker (lambda ()
                                (dynamic-wind values (lambda () (exit 0)) (lambda () (show 'worker-leaves)))))
                (forever))
              (lambda () (show 'program-leaves)))
