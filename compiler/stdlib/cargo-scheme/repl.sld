;;; The parts of the read-eval-print loop that use ports.

(define-library (cargo-scheme repl)
  (export read-input-line close-input end-line flush-results print-text print-result)
  (import (scheme base) (scheme write) (only (cargo-scheme primitives) %port-at-line-start?))
  (begin
    ;; The loop keeps these, whatever evaluated code makes current.
    (define input (current-input-port))
    (define output (current-output-port))

    (define (read-input-line ignored)
      (and (input-port-open? input) (read-line input)))

    (define (close-input ignored)
      (close-port input))

    (define (end-line ignored)
      (unless (%port-at-line-start? output) (newline output)))

    (define (flush-results ignored)
      (when (output-port-open? output) (flush-output-port output)))

    (define (print-text text)
      (end-line #f)
      (write-string text output))

    ;; Several values travel as one object.
    (define (print-result result)
      (call-with-values (lambda () result)
        (lambda results
          (for-each (lambda (value)
                      (unless (eq? value (if #f #f))
                        (end-line #f)
                        (write value output)
                        (newline output)))
                    results))))))
