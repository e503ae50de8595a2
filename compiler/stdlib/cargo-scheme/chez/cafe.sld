;;; A read-eval-print loop that a program starts itself.

(define-library (cargo-scheme chez cafe)
  (export new-cafe waiter-prompt-string waiter-prompt-and-read default-prompt-and-read waiter-write)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme chez handlers)
          (cargo-scheme chez parameters)
          (only (cargo-scheme chez ports) console-input-port console-output-port)
          (only (cargo-scheme chez pretty) pretty-print)
          (only (cargo-scheme control) call/cc call-with-values parameterize with-exception-handler)
          (only (cargo-scheme evaluation) eval)
          (only (cargo-scheme lists) for-each))
  (begin
    (define waiter-prompt-string (checked-parameter 'waiter-prompt-string ">" string? "a string"))

    (define (default-prompt-and-read depth)
      (check-count 'default-prompt-and-read depth)
      (let ((port (console-output-port)) (prompt (waiter-prompt-string)))
        (unless (string=? prompt "")
          (do ((count 0 (+ count 1))) ((= count depth)) (write-string prompt port))
          (write-char #\space port))
        (flush-output-port port)
        (read (console-input-port))))

    (define-parameters procedure-parameter
      (waiter-prompt-and-read default-prompt-and-read)
      (waiter-write (lambda (value)
                      (unless (eq? value (if #f #f)) (pretty-print value (console-output-port))))))

    (define depth (%make-parameter 0 #f))

    ;; Gives #f at the end of the input.
    (define (serve evaluator)
      (call/cc
       (lambda (next)
         (parameterize ((reset-handler (lambda () (next #t))))
           (with-exception-handler
            (lambda (c) ((base-exception-handler) c))
            (lambda ()
              (let ((form ((waiter-prompt-and-read) (depth))))
                (and (not (eof-object? form))
                     (call-with-values (lambda () (evaluator form))
                       (lambda results (for-each (waiter-write) results) #t))))))))))

    (define new-cafe
      (case-lambda
        (() (new-cafe eval))
        ((evaluator)
         (check-procedure 'new-cafe evaluator)
         (call/cc (lambda (leave)
                    (parameterize ((depth (+ (depth) 1)) (exit-handler leave))
                      (let loop () (when (serve evaluator) (loop)))
                      (newline (console-output-port))))))))))
