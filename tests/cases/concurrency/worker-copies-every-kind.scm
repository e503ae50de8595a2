; Tables, weak pairs, regular expressions, ports in memory and procedures work in the other heap.
(import (scheme base) (scheme file) (scheme process-context) (scheme write) (check)
        (only (chezscheme) gensym make-eq-hashtable make-weak-eq-hashtable hashtable-ref hashtable-set!
              hashtable-size weak-cons weak-pair? collect make-record-type-descriptor record-rtd
              make-record-constructor-descriptor record-constructor)
        (srfi 18) (srfi 115) (cargo-scheme parallel))

(define (from-worker thunk) (worker-join (spawn-worker thunk)))
(define (round-trip x) (from-worker (lambda () x)))

(define keys (map list '(1 2 3 4 5 6 7 8 9)))
(define (table-of table) (for-each (lambda (key) (hashtable-set! table key (car key))) keys) table)
(define strong (table-of (make-eq-hashtable)))
(define (look-up table keys) (map (lambda (key) (hashtable-ref table key #f)) keys))
(expect (from-worker (lambda () (look-up strong keys))) (1 2 3 4 5 6 7 8 9))
(expect (apply look-up (round-trip (list strong keys))) (1 2 3 4 5 6 7 8 9))
(define weak (round-trip (table-of (make-weak-eq-hashtable))))
(expect (begin (collect) (hashtable-size weak)) 0)
(expect (map weak-pair? (round-trip (list (weak-cons 1 2) (cons 1 2)))) (#t #f))

(define symbol (gensym))
(expect (eq? (round-trip symbol) symbol) #t)
(expect (equal? (round-trip (make-vector 100000 "text")) (make-vector 100000 "text")) #t)
(expect (length (round-trip (make-list 300000 1e300))) 300000)

(define digits (regexp '(+ num)))
(expect (parallel-map (lambda (text) (regexp-extract digits text)) '("a1b22" "333")) (("1" "22") ("333")))

(define text (open-input-string "ab"))
(read-char text)
(expect (list (from-worker (lambda () (read-char text))) (read-char text)) (#\b #\b))

(expect ((from-worker (lambda () (let ((n 1)) (lambda (x) (set! n (+ n x)) n)))) 2) 3)
(define level (make-parameter 'top))
(expect (parameterize ((level 'maker)) (from-worker level)) maker)

; A type that a worker makes is one type in all its messages, and a nongenerative one in all heaps.
(define (instance uid)
  ((record-constructor (make-record-constructor-descriptor
                        (make-record-type-descriptor 'thing #f uid #f #f '#()) #f #f))))
(define things (make-channel))
(from-worker (lambda () (let ((thing (instance #f))) (channel-put! things thing) (channel-put! things thing))))
(expect (eq? (record-rtd (channel-get things)) (record-rtd (channel-get things))) #t)
(expect (let ((theirs (from-worker (lambda () (instance 'thing-uid)))))
          (eq? (record-rtd theirs) (record-rtd (instance 'thing-uid))))
        #t)

; A file port does not stop a worker from starting, but is closed there.
(define file (open-output-file (string-append (get-environment-variable "TMPDIR") "/file")))
(expect (from-worker (lambda () (list (port? file) (output-port-open? file)))) (#t #f))
(define (complaint thunk) (guard (e ((error-object? e) (error-object-message e))) (thunk)))
(expect (complaint (lambda () (parallel-map (lambda (x) (write x file)) '(1)))) "the port is closed")
(expect (output-port-open? file) #t)

; A worker has threads and workers of its own, and no part in its maker's threads.
(define sleeper (thread-start! (make-thread (lambda () (thread-sleep! 0.2) 'woke))))
(expect (from-worker (lambda ()
                       (thread-terminate! sleeper)
                       (thread-join! (thread-start! (make-thread (lambda () (from-worker (lambda () 'deep))))))))
        deep)
(expect (thread-join! sleeper) woke)
(report)
