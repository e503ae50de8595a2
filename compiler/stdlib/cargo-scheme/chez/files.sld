;;; Files by name, with Chez Scheme's options.

(define-library (cargo-scheme chez files)
  (export (rename exists? file-exists?) (rename delete delete-file) get-mode file-access-time
          file-modification-time file-change-time
          (rename open-to-read open-input-file) call-with-input-file with-input-from-file
          (rename open-to-write open-output-file) call-with-output-file with-output-to-file
          open-input-output-file)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (cargo-scheme chez time) make-time)
          (only (cargo-scheme control) guard)
          (only (cargo-scheme ports) call-with-file current-input-port current-output-port
                with-file)
          (only (rnrs io ports) file-options i/o-filename-error? native-transcoder
                open-file-input/output-port open-file-output-port))
  (begin
    (define exists?
      (case-lambda
        ((name) (file-exists? name))
        ((name follow?) (or (file-exists? name) (and (not follow?) (file-symbolic-link? name))))))

    (define/optional (delete name (must-succeed? #f))
      (guard (problem ((and (not must-succeed?) (i/o-filename-error? problem)) #f))
        (delete-file name)
        (or (not must-succeed?) (if #f #f))))

    (define/optional (get-mode name (follow? #t))
      (vector-ref (%file-status 'get-mode name follow?) 0))

    (define-syntax define-file-time
      (syntax-rules ()
        ((_ name index)
         (define/optional (name file (follow? #t))
           (let* ((path (if (port? file) (%port-name file) file))
                  (count (vector-ref (%file-status 'name path follow?) index)))
             (make-time 'time-utc (remainder count 1000000000) (quotient count 1000000000)))))))

    (define-file-time file-access-time 1)
    (define-file-time file-modification-time 2)
    (define-file-time file-change-time 3)

    ;;; Opening

    ;; The options are a symbol or a list of them. This gives what becomes of a file that exists,
    ;; and the mode of one that is made, or #f.
    (define (parse who options choices)
      (let loop ((rest (if (list? options) options (list options))) (if-exists 'error) (mode #f))
        (cond ((null? rest) (values if-exists mode))
              ((memq (car rest) choices) (loop (cdr rest) (car rest) mode))
              ((memq (car rest) '(buffered unbuffered uncompressed exclusive nonexclusive))
               (loop (cdr rest) if-exists mode))
              ((and (eq? (car rest) 'mode) (pair? choices) (pair? (cdr rest)))
               (loop (cddr rest) if-exists (cadr rest)))
              (else (wrong-type who "an option for opening a file" (car rest))))))

    (define (reader who options)
      (parse who options '())
      open-input-file)

    (define (buffering options)
      (if (memq 'unbuffered (if (list? options) options (list options))) 'none 'block))

    (define (writer who options open may-exist?)
      (let-values (((if-exists mode) (parse who options '(error truncate replace append))))
        (lambda (name)
          (let* ((is-new? (and mode (not (file-exists? name))))
                 (port (open name
                             (cond ((memq if-exists '(truncate replace)) (file-options no-fail))
                                   ((or may-exist? (eq? if-exists 'append))
                                    (file-options no-fail no-truncate))
                                   (else (file-options)))
                             (buffering options)
                             (native-transcoder))))
            (when is-new? (chmod name mode))
            ;; A pipe or a terminal has no position.
            (when (and (eq? if-exists 'append) (port-has-set-port-position!? port))
              (set-port-position! port (%file-size name)))
            port))))

    (define (output-opener who options)
      (writer who options open-file-output-port #f))

    (define/optional (open-to-read name (options '()))
      ((reader 'open-input-file options) name))

    (define/optional (call-with-input-file name receiver (options '()))
      (call-with-file 'call-with-input-file (reader 'call-with-input-file options) name receiver))

    (define/optional (with-input-from-file name thunk (options '()))
      (with-file 'with-input-from-file (reader 'with-input-from-file options) current-input-port
                 name thunk))

    (define/optional (open-to-write name (options '()))
      ((output-opener 'open-output-file options) name))

    (define/optional (call-with-output-file name receiver (options '()))
      (call-with-file 'call-with-output-file (output-opener 'call-with-output-file options)
                      name receiver))

    (define/optional (with-output-to-file name thunk (options '()))
      (with-file 'with-output-to-file (output-opener 'with-output-to-file options)
                 current-output-port name thunk))

    (define/optional (open-input-output-file name (options '()))
      ((writer 'open-input-output-file options open-file-input/output-port #t) name))))
