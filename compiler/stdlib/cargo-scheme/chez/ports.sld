;;; Chez Scheme's conveniences for ports, and its options for opening files to write.

(define-library (cargo-scheme chez ports)
  (export with-output-to-string with-input-from-string fresh-line display-string port-closed?
          (rename %port-at-line-start? port-bol?) print-gensym print-graph
          console-input-port console-output-port console-error-port
          (rename open-to-write open-output-file) call-with-output-file with-output-to-file)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme control) make-parameter parameterize)
          (only (cargo-scheme ports) call-with-file current-error-port current-input-port
                current-output-port with-file)
          (only (rnrs io ports) file-options native-transcoder open-file-output-port
                port-has-set-port-position!? set-port-position!))
  (begin
    (define print-gensym (%print-gensym))
    (define print-graph (%print-graph))

    (define (with-output-to-string thunk)
      (check-procedure 'with-output-to-string thunk)
      (let ((port (open-output-string)))
        (parameterize ((current-output-port port)) (thunk))
        (get-output-string port)))

    (define (with-input-from-string text thunk)
      (check-procedure 'with-input-from-string thunk)
      (parameterize ((current-input-port (open-input-string text))) (thunk)))

    (define fresh-line
      (case-lambda
        (() (fresh-line (current-output-port)))
        ((port) (unless (%port-at-line-start? port) (newline port)))))

    (define display-string
      (case-lambda
        ((text) (write-string text))
        ((text port) (write-string text port))))

    (define (port-closed? port)
      (not (or (input-port-open? port) (output-port-open? port))))

    (define (port-parameter who port fits? expected)
      (make-parameter port (lambda (x) (if (fits? x) x (wrong-type who expected x)))))

    ;; This library runs before any program can have changed the current ports.
    (define console-input-port
      (port-parameter 'console-input-port (current-input-port) input-port? "an input port"))

    (define console-output-port
      (port-parameter 'console-output-port (current-output-port) output-port? "an output port"))

    (define console-error-port
      (port-parameter 'console-error-port (current-error-port) output-port? "an output port"))

    ;;; Files

    ;; The options are a symbol or a list of them. They say what becomes of a file that exists.
    (define (opener who options)
      (define (open name file-options)
        (open-file-output-port name file-options 'block (native-transcoder)))
      (let loop ((rest (if (list? options) options (list options))) (if-exists 'error))
        (cond ((pair? rest)
               (case (car rest)
                 ((error truncate replace append) (loop (cdr rest) (car rest)))
                 ((buffered unbuffered uncompressed nonexclusive) (loop (cdr rest) if-exists))
                 (else (wrong-type who "an option for opening a file" (car rest)))))
              ((eq? if-exists 'error) (lambda (name) (open name (file-options))))
              ((eq? if-exists 'append)
               (lambda (name)
                 (let ((port (open name (file-options no-fail no-truncate))))
                   ;; A pipe or a terminal has no position.
                   (when (port-has-set-port-position!? port)
                     (set-port-position! port (%file-size name)))
                   port)))
              (else (lambda (name) (open name (file-options no-fail)))))))

    (define open-to-write
      (case-lambda
        ((name) (open-to-write name '()))
        ((name options) ((opener 'open-output-file options) name))))

    (define call-with-output-file
      (case-lambda
        ((name receiver) (call-with-output-file name receiver '()))
        ((name receiver options)
         (call-with-file 'call-with-output-file (opener 'call-with-output-file options)
                         name receiver))))

    (define with-output-to-file
      (case-lambda
        ((name thunk) (with-output-to-file name thunk '()))
        ((name thunk options)
         (with-file 'with-output-to-file (opener 'with-output-to-file options) current-output-port
                    name thunk))))))
