;;; Waiting, for all that threads can wait for.
;;;
;;; No thread is pre-empted in a standard library, so nothing here or above needs a lock.

(define-library (cargo-scheme threads waiting)
  (export make-queue queue-empty? make-waiter waiter-data waiter-served? enqueue! withdraw!
          serve-one! serve-all! wait-in park persist deadline-after set-thread-describer!)
  (import (cargo-scheme primitives))
  (begin
    ;;; Time

    ;; A deadline is a jiffy, or #f for none.
    (define (deadline-after seconds)
      (let ((jiffies (* seconds (jiffies-per-second))))
        (cond ((not (> jiffies 0)) 0)
              ((> jiffies 1e17) #f)
              (else (+ (current-jiffy) (exact (ceiling jiffies)))))))

    ;;; Queues

    ;; One thread in one queue. The scheduler's `ticket` stands for its wait, and is good until that
    ;; is over. A thread that waits for any of several things has one ticket in several queues.
    ;; `%wake-all` knows the first two fields, and the form of a queue.
    (define-record-type waiter
      (new-waiter ticket next data served?)
      waiter?
      (ticket waiter-ticket)
      (next waiter-next set-waiter-next!)
      (data waiter-data)
      (served? waiter-served? set-waiter-served!))

    (define (make-waiter ticket data) (new-waiter ticket #f data #f))

    ;; A queue is a pair of its first and last waiters.
    (define (make-queue) (cons #f #f))
    (define (queue-empty? queue) (not (car queue)))

    (define (enqueue! queue waiter)
      (if (car queue) (set-waiter-next! (cdr queue) waiter) (set-car! queue waiter))
      (set-cdr! queue waiter))

    (define (unlink! queue previous waiter)
      (let ((next (waiter-next waiter)))
        (if previous (set-waiter-next! previous next) (set-car! queue next))
        (unless next (set-cdr! queue previous))
        (set-waiter-next! waiter #f)))

    (define (withdraw! queue waiter)
      (let loop ((previous #f) (other (car queue)))
        (cond ((eq? other waiter) (unlink! queue previous waiter))
              (other (loop other (waiter-next other))))))

    ;; Wakes the first that still waits, and gives it, or #f.
    (define (serve-one! queue)
      (let ((waiter (car queue)))
        (and waiter
             (begin
               (unlink! queue #f waiter)
               (cond ((%wake (waiter-ticket waiter)) (set-waiter-served! waiter #t) waiter)
                     (else (serve-one! queue)))))))

    (define (serve-all! queue)
      (when (serve-one! queue) (serve-all! queue)))

    ;;; Parking

    ;; Gives #f if the deadline has come. Otherwise the wait may have been cut short for a handler.
    (define (park deadline)
      (let ((outcome (%park deadline)))
        (if (pair? outcome) (raise-deadlock outcome) outcome)))

    ;; Gives `served`, `timeout` or `early`. `what` is the words for what the thread waits for, and
    ;; `describe` is #f or a thunk that gives better ones.
    (define (wait-in queue data deadline what describe)
      (let ((waiter (make-waiter (%begin-wait what describe) data)))
        (enqueue! queue waiter)
        (let ((outcome (%park deadline)))
          (cond ((waiter-served? waiter) 'served)
                (else (withdraw! queue waiter)
                      (cond ((pair? outcome) (raise-deadlock outcome))
                            (outcome 'early)
                            (else 'timeout)))))))

    ;; For the primitives of channels and workers. One that has to wait begins that, and gives back
    ;; its handle, which is no program's value.
    (define-syntax persist
      (syntax-rules ()
        ((_ (primitive expression argument ...))
         (let ((handle expression))
           (let retry ()
             (let ((result (primitive handle argument ...)))
               (cond ((eq? result handle) (park #f) (retry))
                     (else result))))))))

    ;;; Deadlocks

    (define most-lines 20)

    ;; It gets the object of a thread. One that has none is the first of its heap.
    (define describe-thread #f)
    (define (set-thread-describer! describer) (set! describe-thread describer))

    (define (describe-wait wait)
      (if (string? wait)
          wait
          (let* ((thread (car wait)) (position (cadr wait)) (ticket (car (cddr wait)))
                 (describe (vector-ref ticket 2)))
            (string-append (if thread (describe-thread thread) "the main thread")
                           " waits for " (if describe (describe) (vector-ref ticket 1))
                           (if position (string-append " at " position) "")))))

    (define (raise-deadlock waits)
      (let loop ((waits waits) (count 0) (text "deadlock: every thread is waiting"))
        (cond ((null? waits) (error text))
              ((= count most-lines)
               (error (string-append text "\n  and " (number->string (length waits)) " more")))
              (else (loop (cdr waits) (+ count 1)
                          (string-append text "\n  " (describe-wait (car waits))))))))))
