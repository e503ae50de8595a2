;;; The collector as a program sees it: asking for a collection, guardians, and locks.

(define-library (cargo-scheme chez storage)
  (export collect collect-rendezvous collect-request-handler collect-maximum-generation
          make-guardian guardian? unregister-guardian lock-object unlock-object locked-object?
          (rename bytes-in-use bytes-allocated) initial-bytes-allocated current-memory-bytes
          maximum-memory-bytes reset-maximum-memory-bytes!)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme chez interrupts)
          (cargo-scheme chez parameters)
          (cargo-scheme hashtables)
          (only (cargo-scheme control) dynamic-wind parameterize)
          (only (cargo-scheme lists) for-each))
  (begin
    ;;; Collections

    (define collect-maximum-generation (count-parameter 'collect-maximum-generation 1))

    ;; The heap is collected when it needs to be, and the request handler is called afterwards.
    (define in-handler? (%make-parameter #f #f))

    (define (check-generation who generation)
      (unless (eq? generation 'static) (check-count who generation)))

    ;; Whichever generations are named, it collects them all. But what the handler asks for has just
    ;; been done, unless it names the oldest.
    (define (collect . generations)
      (for-each (lambda (generation) (check-generation 'collect generation)) generations)
      (when (or (not (in-handler?))
                (and (pair? generations) (eqv? (car generations) (collect-maximum-generation))))
        (parameterize ((in-handler? #t)) (%collect))))

    (define (listen!) (%swap-hook! 'collected on-collection))

    (define (handle-collection)
      (dynamic-wind values
                    (lambda ()
                      (unless (in-handler?)
                        (parameterize ((in-handler? #t)) ((collect-request-handler)))))
                    listen!))

    (define (on-collection) (when-enabled handle-collection))

    (define collect-request-handler
      (%make-parameter (lambda () (collect))
                       (lambda (handler)
                         (check-procedure 'collect-request-handler handler)
                         (listen!)
                         handler)))

    (define (collect-rendezvous)
      (collect)
      (handle-collection))

    (define bytes-in-use
      (case-lambda
        (() (bytes-allocated))
        ((generation) (bytes-in-use generation #f))
        ((generation space)
         (when generation (check-generation 'bytes-allocated generation))
         (if (memv generation '(#f 0)) (bytes-allocated) 0))))

    (define (initial-bytes-allocated) 0)

    ;; The most that has been seen by these procedures.
    (define most-bytes 0)

    (define (current-memory-bytes)
      (let ((bytes (bytes-allocated)))
        (set! most-bytes (max most-bytes bytes))
        bytes))

    (define (maximum-memory-bytes)
      (current-memory-bytes)
      most-bytes)

    (define (reset-maximum-memory-bytes!)
      (set! most-bytes 0))

    ;;; Guardians

    ;; Each guardian's pair, in whose car the collector lists what has died.
    (define queues (make-ephemeron-eq-hashtable))

    (define (make-guardian)
      (define queue (list '()))
      (define guardian
        (case-lambda
          (() (let ((dead (car queue)))
                (and (pair? dead) (begin (set-car! queue (cdr dead)) (car dead)))))
          ((object) (%guard! queue object object))
          ((object representative) (%guard! queue object representative))))
      (hashtable-set! queues guardian queue)
      guardian)

    (define (guardian? x)
      (hashtable-contains? queues x))

    (define (unregister-guardian guardian)
      (%unguard! (or (hashtable-ref queues guardian #f)
                     (wrong-type 'unregister-guardian "a guardian" guardian))))

    ;;; Locks, which keep an object alive

    (define locks (make-eq-hashtable))

    (define (lock-object x)
      (hashtable-update! locks x (lambda (count) (+ count 1)) 0))

    (define (unlock-object x)
      (let ((count (hashtable-ref locks x 0)))
        (if (> count 1) (hashtable-set! locks x (- count 1)) (hashtable-delete! locks x))))

    (define (locked-object? x)
      (or (fixnum? x) (char? x) (boolean? x) (null? x) (hashtable-contains? locks x)))))
