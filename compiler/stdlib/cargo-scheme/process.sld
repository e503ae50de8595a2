;;; Other programs, run without a shell, and the signals that this one gets.

(define-library (cargo-scheme process)
  (export run-process open-process process? process-stdin process-stdout process-stderr
          process-wait process-kill process-id set-signal-handler!)
  (import (scheme base)
          (only (rnrs lists) for-all)
          (cargo-scheme checks)
          (rename (cargo-scheme extensions system) (process-kill %process-kill))
          (cargo-scheme optionals)
          (cargo-scheme signals))
  (begin
    ;;; Starting

    (define (list-of? fits? x)
      (and (list? x) (for-all fits? x)))

    (define (variable? x)
      (and (pair? x) (string? (car x)) (string? (cdr x))))

    (define (check-option who option)
      (case (and (pair? option) (car option))
        ((input directory) (check-string who (cdr option)))
        ((environment)
         (unless (list-of? variable? (cdr option))
           (wrong-type who "a list of pairs of strings" (cdr option))))
        (else (wrong-type who "an option that is input, directory or environment" option))))

    ;; Gives the handle of a new child. Its input, if it has one, goes to it during later waits.
    (define (start who command options default-input)
      (define (option name default)
        (cond ((assq name options) => cdr)
              (else default)))
      (unless (and (pair? command) (list-of? string? command))
        (wrong-type who "a list of strings, with the program first" command))
      (check-list who options)
      (for-each (lambda (option) (check-option who option)) options)
      (let ((handle (%spawn who command (option 'directory #f) (option 'environment '())))
            (input (option 'input default-input)))
        (when input (%give-input who handle input))
        handle))

    (define/optional (run-process command (options '()))
      (let ((handle (start 'run-process command options "")))
        (let-values (((output errors) (%gather-output 'run-process handle)))
          (values (%process-wait 'run-process handle) output errors))))

    ;;; A child that runs beside the program

    (define-record-type <process>
      (make-process handle id stdin stdout stderr)
      process?
      (handle process-handle)
      (id process-id)
      (stdin process-stdin)
      (stdout process-stdout)
      (stderr process-stderr))

    (define (handle-of who process)
      (if (process? process) (process-handle process) (wrong-type who "a process" process)))

    (define/optional (open-process command (options '()))
      (let ((handle (start 'open-process command options #f)))
        (let-values (((stdin stdout stderr) (%process-ports handle)))
          (when (assq 'input options) (close-port stdin))
          (make-process handle (%process-id handle) stdin stdout stderr))))

    (define (process-wait process)
      (let ((handle (handle-of 'process-wait process)))
        ;; The child may be waiting for what the port holds.
        (when (output-port-open? (process-stdin process))
          (flush-output-port (process-stdin process)))
        (%process-wait 'process-wait handle)))

    (define/optional (process-kill process (signal 'kill))
      (%process-kill (handle-of 'process-kill process) signal))))
