;;; The channels of (cargo-scheme parallel). One is a queue in this heap until it is first copied to
;;; another. From then on the runtime has its values.

(define-library (cargo-scheme threads channels)
  (export make-channel channel? channel-put! channel-get channel-close!)
  (import (rename (cargo-scheme primitives) (channel-put! %channel-put!) (channel-get %channel-get))
          (cargo-scheme checks)
          (cargo-scheme threads waiting))
  (begin
    ;;; Local queues

    ;; The runtime knows the first five fields. `last` is the last pair of `items`. A putter waits
    ;; with its value.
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
        (serve ((putters queue) (if #f #f)) (value (add! queue value)) #f)
        (car pair)))

    (define for-value (make-reason "a value in a channel" #f))
    (define for-room (make-reason "room in a channel" #f))

    (define (put-locally! channel queue value)
      (serve ((getters queue) value)
             (_ (if #f #f))
             (if (> (room queue) 0)
                 (add! queue value)
                 (await-in ((putters queue) value #f for-room #f) (_ (channel-put! channel value))))))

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
              (else (put-locally! channel queue value)))))

    (define (channel-get channel)
      (let* ((handle (handle-of 'channel-get channel))
             (queue (%local-queue handle)))
        (cond ((not queue) (persist (%channel-get handle)))
              ((pair? (items queue)) (take! queue))
              ((closed? queue) (eof-object))
              (else (await-in ((getters queue) #f #f for-value #f) (_ (channel-get channel)))))))

    (define (channel-close! channel)
      (let* ((handle (handle-of 'channel-close! channel))
             (queue (%local-queue handle)))
        (cond (queue (set-closed! queue #t)
                     (%wake-all (getters queue))
                     (%wake-all (putters queue)))
              (else (%close-channel handle)))))))
