;;; R6RS's custom ports. The runtime keeps their buffers as it does any port's. When a primitive
;;; needs the device, it has the port's server called, which calls the program's procedures.

(define-library (cargo-scheme r6rs custom-ports)
  (export make-custom-binary-input-port make-custom-textual-input-port
          make-custom-binary-output-port make-custom-textual-output-port
          make-custom-binary-input/output-port make-custom-textual-input/output-port)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme r6rs conditions)
                make-who-condition make-message-condition make-irritants-condition)
          (only (cargo-scheme r6rs io-conditions) make-i/o-write-error make-i/o-port-error))
  (begin
    (define buffer-size 1024)

    (define (checked-count who count most)
      (unless (and (exact-integer? count) (<= 0 count most))
        (wrong-type who (string-append "a result from 0 to " (number->string most)) count))
      count)

    ;; To ask again might never end.
    (define (refuse-to-wait port)
      (raise (condition (make-i/o-write-error)
                        (make-i/o-port-error port)
                        (make-who-condition 'write!)
                        (make-message-condition "the procedure wrote nothing for")
                        (make-irritants-condition (list port)))))

    (define (first items count)
      (if (or (= count 0) (null? items))
          '()
          (cons (car items) (first (cdr items) (- count 1)))))

    ;; Each service takes the port, since `transcoded-port` passes the server on to another.
    (define (make-server textual? read! write! get-position set-position! close)
      ;; The positions of text are any values, and cannot be counted back from. So characters are
      ;; read one at a time, and these are the positions of the latest, newest first.
      (define marks-positions? (and textual? get-position))
      (define marks '())

      (define size (if marks-positions? 1 buffer-size))
      (define buffer (and read! (if textual? (make-string size) (make-bytevector size 0))))

      (define (fill port)
        (when marks-positions?
          (set! marks (first marks (%port-unread port))))
        (let more ()
          (let* ((mark (and marks-positions? (get-position)))
                 (count (checked-count 'read! (read! buffer 0 size) size)))
            (when (and marks-positions? (> count 0))
              (set! marks (cons mark marks)))
            (unless (%port-supply! port buffer count) (more)))))

      ;; If `write!` escapes, the rest is dropped, so that a failure is reported once.
      (define (drain port)
        (let* ((pending (%port-take-pending! port))
               (end (if textual? (string-length pending) (bytevector-length pending))))
          (let more ((start 0))
            (when (< start end)
              (let* ((left (- end start))
                     (count (checked-count 'write! (write! pending start left) left)))
                (when (= count 0) (refuse-to-wait port))
                (more (+ start count)))))))

      (define (position port)
        (drain port)
        (let ((unread (%port-unread port)))
          (cond ((not textual?)
                 (let ((ahead (get-position)))
                   (unless (exact-integer? ahead)
                     (wrong-type 'get-position "an exact integer as its result" ahead))
                   (- ahead unread)))
                ((= unread 0) (get-position))
                (else (list-ref marks (- unread 1))))))

      (define (seek port position)
        (drain port)
        (set-position! position)
        (%port-moved! port position))

      (define (shut port)
        (drain port)
        (when (and (%port-shut! port) close)
          (close))
        (if #f #f))

      (lambda (service port . arguments)
        (case service
          ((fill) (fill port))
          ((drain) (drain port))
          ((rewind) (seek port (position port)))
          ((position) (position port))
          ((seek) (seek port (car arguments)))
          ((close) (shut port)))))

    (define (make-port who textual? id read! write! get-position set-position! close)
      (define (check-optional x)
        (unless (or (not x) (procedure? x)) (wrong-type who "a procedure or #f" x)))
      (unless (string? id) (wrong-type who "a string" id))
      (check-optional get-position)
      (check-optional set-position!)
      (check-optional close)
      (%make-custom-port id
                         (list (and textual? 'text) (and read! 'read) (and write! 'write)
                               (and get-position 'position) (and set-position! 'seek))
                         (make-server textual? read! write! get-position set-position! close)))

    (define-syntax define-makers
      (syntax-rules ()
        ((_ textual? input output input/output)
         (begin
           (define (input id read! get-position set-position! close)
             (check-procedure 'input read!)
             (make-port 'input textual? id read! #f get-position set-position! close))
           (define (output id write! get-position set-position! close)
             (check-procedure 'output write!)
             (make-port 'output textual? id #f write! get-position set-position! close))
           (define (input/output id read! write! get-position set-position! close)
             (check-procedure 'input/output read!)
             (check-procedure 'input/output write!)
             (make-port 'input/output textual? id read! write! get-position set-position!
                        close))))))

    (define-makers #f
      make-custom-binary-input-port
      make-custom-binary-output-port
      make-custom-binary-input/output-port)
    (define-makers #t
      make-custom-textual-input-port
      make-custom-textual-output-port
      make-custom-textual-input/output-port)))
