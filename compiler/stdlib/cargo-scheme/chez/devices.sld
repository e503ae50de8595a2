;;; What is behind a port: its name, position, length and descriptor; and the finer ways to move
;;; data.

(define-library (cargo-scheme chez devices)
  (export port-name set-port-name! file-port? port-file-descriptor file-position
          port-has-port-length? port-length file-length port-has-set-port-length!? set-port-length!
          truncate-port truncate-file port-has-port-nonblocking?? port-has-set-port-nonblocking!?
          port-nonblocking? open-fd-input-port open-fd-output-port open-fd-input/output-port
          (rename input-stream standard-input-port) (rename output-stream standard-output-port)
          (rename error-stream standard-error-port) current-transcoder transcoder?
          utf-16-codec utf-16be-codec utf-16le-codec
          unread-char unget-char unget-u8 input-port-ready? clear-input-port clear-output-port
          get-string-some get-string-some! get-bytevector-some! put-string-some put-bytevector-some
          block-read block-write)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme chez parameters)
          (cargo-scheme hashtables)
          (cargo-scheme optionals)
          (only (cargo-scheme ports) current-input-port current-output-port)
          (only (cargo-scheme r6rs transcoders)
                check-maybe-transcoder codec-named native-transcoder transcoder?))
  (begin
    (define names (make-weak-eq-hashtable))

    (define (check-port who x)
      (unless (port? x) (wrong-type who "a port" x)))

    (define (port-name port)
      (check-port 'port-name port)
      (hashtable-ref names port (%port-name port)))

    (define (set-port-name! port name)
      (check-port 'set-port-name! port)
      (hashtable-set! names port name))

    ;;; Positions and lengths

    (define file-position
      (case-lambda
        ((port) (port-position port))
        ((port position) (set-port-position! port position))))

    (define (port-has-port-length? port)
      (check-port 'port-has-port-length? port)
      (and (%port-length port) #t))

    (define (length-of who port)
      (or (and (port? port) (%port-length port)) (wrong-type who "a port that has a length" port)))

    (define (port-length port) (length-of 'port-length port))
    (define (file-length port) (length-of 'file-length port))

    (define (port-has-set-port-length!? port)
      (and (port-has-port-length? port) (output-port? port)))

    ;; It leaves the port at its new end.
    (define/optional (truncate-port port (length 0))
      (check-count 'truncate-port length)
      (when (file-port? port) (%set-port-length! port length))
      (set-port-position! port length)
      (%set-port-length! port length))

    (define truncate-file truncate-port)

    (define (set-port-length! port length)
      (let ((position (port-position port)))
        (truncate-port port length)
        (set-port-position! port (min position length))))

    ;; Every port waits.
    (define (never port)
      (check-port 'port-nonblocking? port)
      #f)

    (define port-nonblocking? never)
    (define port-has-port-nonblocking?? never)
    (define port-has-set-port-nonblocking!? never)

    ;;; Descriptors

    (define (file-port? port)
      (check-port 'file-port? port)
      (and (%port-descriptor port) #t))

    (define (port-file-descriptor port)
      (or (and (port? port) (%port-descriptor port))
          (wrong-type 'port-file-descriptor "a port on a file" port)))

    (define (check-options who mode transcoder)
      (unless (buffer-mode? mode) (wrong-type who "a buffer mode" mode))
      (check-maybe-transcoder who transcoder))

    (define-syntax define-descriptor-opener
      (syntax-rules ()
        ((_ name reads? writes?)
         (define/optional (name descriptor (mode 'block) (transcoder #f))
           (check-options 'name mode transcoder)
           (%open-descriptor descriptor reads? writes? mode transcoder)))))

    (define-descriptor-opener open-fd-input-port #t #f)
    (define-descriptor-opener open-fd-output-port #f #t)
    (define-descriptor-opener open-fd-input/output-port #t #t)

    (define-syntax define-standard-stream
      (syntax-rules ()
        ((_ name standard)
         (define/optional (name (mode 'block) (transcoder #f))
           (check-options 'standard mode transcoder)
           (if transcoder (transcoded-port (standard) transcoder) (standard))))))

    (define-standard-stream input-stream standard-input-port)
    (define-standard-stream output-stream standard-output-port)
    (define-standard-stream error-stream standard-error-port)

    (define/optional (utf-16-codec (order 'big))
      (case order
        ((big) (codec-named 'utf-16))
        ((little) (codec-named 'utf-16-little))
        (else (wrong-type 'utf-16-codec "an endianness, big or little" order))))

    (define (utf-16be-codec) (codec-named 'utf-16be))
    (define (utf-16le-codec) (codec-named 'utf-16le))

    (define current-transcoder
      (checked-parameter 'current-transcoder (native-transcoder) transcoder? "a transcoder"))

    ;;; Going back, and taking what is there

    (define (unget who port item fits? expected)
      (cond ((eof-object? item) (check-port who port))
            ((fits? item) (%unread! port item))
            (else (wrong-type who expected item))))

    (define (unget-char port c) (unget 'unget-char port c char? "a character"))
    (define (unget-u8 port byte) (unget 'unget-u8 port byte fixnum? "a byte"))

    (define/optional (unread-char c (port (current-input-port)))
      (unget 'unread-char port c char? "a character"))

    (define (input-port-ready? port)
      (if (binary-port? port) (u8-ready? port) (char-ready? port)))

    ;; Of the standard input, it drops what has been typed ahead.
    (define/optional (clear-input-port (port (current-input-port)))
      (check-port 'clear-input-port port)
      (when (eqv? (%port-descriptor port) 0)
        (let loop ()
          (when (and (char-ready? port) (char? (read-char port))) (loop)))))

    ;; What has been written cannot be taken back.
    (define/optional (clear-output-port (port (current-output-port)))
      (check-port 'clear-output-port port))

    ;; Stores up to `count` items, and waits only for the first.
    (define (take-some port target start count get store!)
      (let loop ((taken 0))
        (if (or (= taken count) (and (> taken 0) (not (input-port-ready? port))))
            taken
            (let ((item (get port)))
              (cond ((not (eof-object? item)) (store! target (+ start taken) item)
                     (loop (+ taken 1)))
                    ((= taken 0) item)
                    (else taken))))))

    (define (get-string-some! port text start count)
      (check-substring 'get-string-some! text start (+ start count))
      (take-some port text start count get-char string-set!))

    (define (get-bytevector-some! port bytes start count)
      (check-count 'get-bytevector-some! count)
      (take-some port bytes start count get-u8 bytevector-u8-set!))

    (define (get-string-some port)
      (let* ((text (make-string 1024)) (count (get-string-some! port text 0 1024)))
        (if (eof-object? count) count (string-copy text 0 count))))

    (define/optional (put-string-some port text (start 0)
                                      (count (- (string-size 'put-string-some text) start)))
      (put-string port text start count)
      count)

    (define/optional (put-bytevector-some
                      port bytes (start 0)
                      (count (- (bytevector-size 'put-bytevector-some bytes) start)))
      (put-bytevector port bytes start count)
      count)

    (define/optional (block-read port text (count (string-size 'block-read text)))
      (get-string-some! port text 0 count))

    (define/optional (block-write port text (count (string-size 'block-write text)))
      (put-string port text 0 count)
      (flush-output-port port))))
