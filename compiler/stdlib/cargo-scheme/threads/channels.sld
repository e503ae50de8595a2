;;; The channels of (cargo-scheme parallel). One is a queue in this heap until it is first copied to
;;; another. From then on the runtime has its values.

(define-library (cargo-scheme threads channels)
  (export make-channel channel? channel-put! channel-get channel-close!)
  (import (rename (cargo-scheme primitives) (channel-put! %channel-put!) (channel-get %channel-get))
          (cargo-scheme checks)
          (cargo-scheme threads waiting))
  (begin
    ;;; Local queues

    ;; The runtime knows the first five fields. `last` is the last pair of `items`. The data of each
    ;; waiter is a box, for the value that it is to get or put.
    (define-record-type local-queue
      (make-local-queue items closed? getters putters last room)
      local-queue?
      (items items set-items!)
      (closed? closed? set-closed!)
      (getters getters)
      (putters putters)
      (last last-item set-last-item!)
      (room room set-room!))

    (define (add! queue value)
      (let ((pair (list value)))
        (if (null? (items queue)) (set-items! queue pair) (set-cdr! (last-item queue) pair))
        (set-last-item! queue pair)
        (set-room! queue (- (room queue) 1))))

    (define (take! queue)
      (let ((pair (items queue)))
        (set-items! queue (cdr pair))
        (when (null? (cdr pair)) (set-last-item! queue #f))
        (set-room! queue (+ (room queue) 1))
        (let ((putter (serve-one! (putters queue))))
          (when putter (add! queue (unbox (waiter-data putter)))))
        (car pair)))

    (define (served? waiters place what)
      (eq? (wait-in waiters place #f what #f) 'served))

    ;;; Channels

    (define-record-type channel
      (new-channel handle)
      channel?
      (handle channel-handle))

    (define (handle-of who channel)
      (if (channel? channel) (channel-handle channel) (wrong-type who "a channel" channel)))

    (define make-channel
      (case-lambda
        (() (make-channel #xfffffff0))
        ((capacity)
         (unless (and (fixnum? capacity) (fx>? capacity 0))
           (wrong-type 'make-channel "a capacity of 1 or more" capacity))
         (new-channel
          (%make-channel capacity (make-local-queue '() #f (make-queue) (make-queue) #f capacity))))))

    (define (channel-put! channel value)
      (let* ((handle (handle-of 'channel-put! channel))
             (queue (%local-queue handle)))
        (cond ((not queue) (persist (%channel-put! handle value)))
              ((closed? queue) (assertion-violation 'channel-put! "the channel is closed"))
              ((serve-one! (getters queue)) => (lambda (getter) (set-box! (waiter-data getter) value)))
              ((> (room queue) 0) (add! queue value))
              ((not (served? (putters queue) (box value) "room in a channel"))
               (channel-put! channel value)))))

    (define (channel-get channel)
      (let* ((handle (handle-of 'channel-get channel))
             (queue (%local-queue handle)))
        (cond ((not queue) (persist (%channel-get handle)))
              ((pair? (items queue)) (take! queue))
              ((closed? queue) (eof-object))
              (else (let ((place (box #f)))
                      (if (served? (getters queue) place "a value in a channel")
                          (unbox place)
                          (channel-get channel)))))))

    (define (channel-close! channel)
      (let* ((handle (handle-of 'channel-close! channel))
             (queue (%local-queue handle)))
        (cond (queue (set-closed! queue #t)
                     (%wake-all (getters queue))
                     (%wake-all (putters queue)))
              (else (%close-channel handle)))))))
