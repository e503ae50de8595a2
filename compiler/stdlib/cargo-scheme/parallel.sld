;;; Workers on other cores, each with a heap of its own, and channels between them or between threads.

(define-library (cargo-scheme parallel)
  (export parallel-map spawn-worker worker? worker-join
          make-channel channel? channel-put! channel-get channel-close!)
  (import (except (cargo-scheme primitives) channel-get channel-put!)
          (cargo-scheme checks)
          (only (cargo-scheme control) dynamic-wind exit guard)
          (only (cargo-scheme lists) for-each map)
          (cargo-scheme threads channels)
          (only (cargo-scheme threads waiting) persist))
  (begin
    ;;; Workers

    ;; Once it has been joined, `ending` pairs whether it returned with what it returned or raised.
    (define-record-type worker
      (new-worker handle ending)
      worker?
      (handle worker-handle)
      (ending worker-ending set-worker-ending!))

    (define (spawn-workers thunk count)
      (map (lambda (handle) (new-worker handle #f)) (%spawn-workers thunk count exit)))

    (define (spawn-worker thunk)
      (check-procedure 'spawn-worker thunk)
      (car (spawn-workers thunk 1)))

    (define (worker-join worker)
      (unless (worker? worker) (wrong-type 'worker-join "a worker" worker))
      (unless (worker-ending worker)
        (set-worker-ending! worker (persist (%join-worker (worker-handle worker)))))
      (let ((ending (worker-ending worker)))
        (if (car ending) (cdr ending) (raise (cdr ending)))))

    ;;; Mapping
    ;;;
    ;;; Every worker starts with a copy of the whole list, in *batches*, and takes the number of the
    ;;; next from a channel. It answers with that number, whether all the calls have returned, and
    ;;; their results or what was raised.

    ;; So many that a worker whose items are slow is made up for by the others.
    (define batches-per-worker 32)

    (define (batches-of items count)
      (let ((batches (make-vector count)) (total (length items)))
        (do ((index 0 (+ index 1))) ((= index count) batches)
          (let loop ((left (quotient (+ total index) count)) (batch '()))
            (cond ((= left 0) (vector-set! batches index (reverse batch)))
                  (else (let ((item (car items)))
                          (set! items (cdr items))
                          (loop (- left 1) (cons item batch)))))))))

    (define (work procedure batches jobs answers)
      (let ((index (channel-get jobs)))
        (when (and (not (eof-object? index))
                   (guard (problem (else (channel-put! answers (list index #f (%seal problem)))
                                         #f))
                     (channel-put! answers
                                   (list index #t (map procedure (vector-ref batches index))))
                     #t))
          (work procedure batches jobs answers))))

    ;; The batches are looked at in order, so a failure waits only for those to its left.
    (define (gather answers count)
      (let ((received (make-vector count #f)))
        (let loop ((index 0) (results '()))
          (cond ((= index count) (apply append (reverse results)))
                ((vector-ref received index)
                 => (lambda (answer)
                      (if (car answer)
                          (loop (+ index 1) (cons (cadr answer) results))
                          (raise (%unseal (cadr answer))))))
                (else (let ((answer (channel-get answers)))
                        (vector-set! received (car answer) (cdr answer))
                        (loop index results)))))))

    (define (map-in-workers procedure items)
      (let* ((cores (%spare-cores))
             (count (min (length items) (* cores batches-per-worker)))
             (batches (batches-of items count))
             (jobs (make-channel))
             (answers (make-channel)))
        (do ((index 0 (+ index 1))) ((= index count) (channel-close! jobs))
          (channel-put! jobs index))
        (let ((workers (spawn-workers (lambda () (work procedure batches jobs answers))
                                      (min cores count))))
          (dynamic-wind
           values
           (lambda ()
             (let ((results (gather answers count)))
               (for-each worker-join workers)
               results))
           (lambda () (for-each (lambda (worker) (%stop-worker (worker-handle worker))) workers))))))

    (define (parallel-map procedure items)
      (check-procedure 'parallel-map procedure)
      (check-list 'parallel-map items)
      (if (null? items) '() (map-in-workers procedure items)))))
