;;; Waiting, for all that threads can wait for.
;;;
;;; No thread is pre-empted in a standard library, so nothing here or above needs a lock.

(define-library (cargo-scheme threads waiting)
  (export make-queue queue-empty? make-reason await-in serve serve-all park persist deadline-after
          set-thread-describer!)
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

    ;; The runtime works them.
    (define (make-queue) (cons #f #f))
    (define (queue-empty? queue) (not (car queue)))

    ;; Why threads wait, for the report of a deadlock. `words` name that sort of thing. `describe` is
    ;; #f, or gets the thing itself and gives better ones.
    (define (make-reason words describe) (cons words describe))

    ;; Waits in `queue` with `data`, and gives the value that the thread is served. Otherwise it
    ;; evaluates `unserved`, with `early?` false if the deadline has come. A wait ends early when a
    ;; signal's handler has run, or when its queue is no longer the place to wait.
    (define-syntax await-in
      (syntax-rules ()
        ((_ (queue-expression data deadline reason subject) (early? unserved))
         (let* ((queue queue-expression)
                (result (%wait-in queue data deadline reason subject)))
           (if (and (pair? result) (eq? (car result) reason))
               (let ((early? (leave queue (cdr result)))) unserved)
               result)))))

    (define (leave queue outcome)
      (%tidy-queue queue)
      (if (pair? outcome) (raise-deadlock outcome) outcome))

    ;; Gives `value` to the thread that has waited longest, and evaluates `served` with its data.
    (define-syntax serve
      (syntax-rules ()
        ((_ (queue-expression value) (data served) otherwise)
         (let* ((queue queue-expression)
                (data (if (queue-empty? queue) queue (%serve queue value))))
           (if (eq? data queue) otherwise served)))))

    (define (serve-all queue)
      (serve (queue #t) (_ (serve-all queue)) (if #f #f)))

    ;;; Other waits

    ;; For a wait that has been begun. It gives a pair of the tag and the value that the thread is
    ;; served, or else #f. A tag is no pair.
    (define (park deadline)
      (let ((result (%park deadline)))
        (cond ((not (pair? result)) #f)
              ((not (pair? (car result))) result)
              ((pair? (cdr result)) (raise-deadlock (cdr result)))
              (else #f))))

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
          (let ((thread (car wait)) (position (cadr wait))
                (reason (list-ref wait 2)) (subject (list-ref wait 3)))
            (string-append (if thread (describe-thread thread) "the main thread")
                           " waits for " (if (cdr reason) ((cdr reason) subject) (car reason))
                           (if position (string-append " at " position) "")))))

    (define (raise-deadlock waits)
      (let loop ((waits waits) (count 0) (text "deadlock: every thread is waiting"))
        (cond ((null? waits) (error text))
              ((= count most-lines)
               (error (string-append text "\n  and " (number->string (length waits)) " more")))
              (else (loop (cdr waits) (+ count 1)
                          (string-append text "\n  " (describe-wait (car waits))))))))))
