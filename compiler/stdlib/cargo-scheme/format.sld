;;; Formatted output.

(define-library (cargo-scheme format)
  (export format printf fprintf formatted)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme format directives))
  (begin
    (define (formatted who control arguments)
      (let ((port (open-output-string)))
        (write-formatted who port control arguments)
        (get-output-string port)))

    (define (print-formatted who port control arguments)
      (unless (and (output-port? port) (textual-port? port))
        (wrong-type who "a textual output port" port))
      (write-formatted who port control arguments))

    (define (fprintf port control . arguments)
      (print-formatted 'fprintf port control arguments))

    (define (printf control . arguments)
      (print-formatted 'printf ((%current-output-port)) control arguments))

    ;; Before the control string may stand a port, #t for the current one, or #f for a string.
    (define (format first . rest)
      (cond ((or (string? first) (null? rest)) (formatted 'format first rest))
            ((not first) (formatted 'format (car rest) (cdr rest)))
            (else (print-formatted 'format (if (eq? first #t) ((%current-output-port)) first)
                                   (car rest) (cdr rest)))))))
