;;; Chez Scheme's subprocesses, whose command is a line for the shell.

(define-library (cargo-scheme chez processes)
  (export process open-process-ports)
  (import (scheme base)
          (only (cargo-scheme primitives) buffer-mode? transcoded-port)
          (cargo-scheme checks)
          (only (cargo-scheme chez devices) current-transcoder)
          (only (cargo-scheme extensions system) %binary-process-ports %process-id %spawn-shell)
          (cargo-scheme optionals)
          (only (cargo-scheme r6rs transcoders) check-maybe-transcoder))
  (begin
    ;; Gives the ports on the child's standard input, output and error, and its id.
    (define (start who command merges-outputs? mode transcoder)
      (define (transcoded port)
        (if transcoder (transcoded-port port transcoder) port))
      (check-string who command)
      (unless (buffer-mode? mode) (wrong-type who "a buffer mode" mode))
      (check-maybe-transcoder who transcoder)
      (let ((handle (%spawn-shell who command merges-outputs?)))
        (let-values (((stdin stdout stderr) (%binary-process-ports handle mode)))
          (values (transcoded stdin) (transcoded stdout) (transcoded stderr)
                  (%process-id handle)))))

    (define/optional (open-process-ports command (mode 'block) (transcoder #f))
      (start 'open-process-ports command #f mode transcoder))

    (define (process command)
      (let-values (((stdin stdout stderr id)
                    (start 'process command #t 'line (current-transcoder))))
        (list stdout stdin id)))))
