; Threads that share tables, ports, promises and queues need no lock for one operation.
(import (scheme base) (scheme lazy) (scheme write) (check) (srfi 18) (srfi 117)
        (only (rnrs hashtables) make-hashtable hashtable-set! hashtable-delete! hashtable-size
              hashtable-keys make-eqv-hashtable))

(define rounds 1500)
(define (in-four-threads step)
  (for-each thread-join!
            (map (lambda (n)
                   (thread-start! (make-thread (lambda () (do ((i 0 (+ i 1))) ((= i rounds)) (step n i))))))
                 '(0 1 2 3))))

(define (slowly-equal? a b) (when (= (modulo a 97) 0) (thread-yield!)) (= a b))
(define (sizes table) (list (hashtable-size table) (vector-length (hashtable-keys table))))

(for-each (lambda (table)
            (in-four-threads (lambda (n i)
                               (hashtable-set! table i n)
                               (hashtable-set! table (- -1 (+ (* 4 i) n)) n)
                               (when (odd? i) (hashtable-delete! table (- -1 (+ (* 4 i) n))))))
            (expect (sizes table) (4500 4500)))
          (list (make-eqv-hashtable) (make-hashtable (lambda (key) (modulo key 499)) slowly-equal?)))

(define queue (list-queue))
(in-four-threads (lambda (n i) (list-queue-add-back! queue i) (when (odd? i) (list-queue-remove-front! queue))))
(expect (length (list-queue-list queue)) 3000)

(define port (open-output-string))
(in-four-threads (lambda (n i) (write '(a b) port)))
(expect (string=? (get-output-string port) (apply string-append (make-list 6000 "(a b)"))) #t)

(define promises (vector-map (lambda (_) (delay (begin (thread-yield!) (list 'own)))) (make-vector rounds)))
(define seen (vector (make-vector rounds) (make-vector rounds) (make-vector rounds) (make-vector rounds)))
(in-four-threads (lambda (n i) (vector-set! (vector-ref seen n) i (force (vector-ref promises i)))))
(expect (memq #f (vector->list (vector-map eq? (vector-ref seen 0) (vector-ref seen 3)))) #f)

(define role (make-parameter 'none))
(define misses 0)
(in-four-threads (lambda (n i)
                   (call/cc (lambda (leave)
                              (parameterize ((role n))
                                (unless (eqv? (role) n) (set! misses (+ misses 1)))
                                (when (odd? i) (leave #f)))))
                   (unless (eq? (role) 'none) (set! misses (+ misses 1)))))
(expect misses 0)

; To set a parameter is to set one's own.
(define made-before (make-thread role))
(role 'main)
(expect (thread-join! (thread-start! made-before)) none)
(expect (thread-join! (thread-start! (make-thread (lambda () (let ((old (role))) (role 'own) (list old (role)))))))
        (main own))
(expect (role) main)
(report)
