;;; Splits arithmetic into tokens. The automaton is worked out as the program is compiled, and only its
;;; states are left in the executable: `cargo scheme expand main.scm` shows them.

(import (rnrs) (scanners))

(define next-token
  (scanner [space (+ " ")]
           [keyword (or "if" "then" "else")]
           [name (seq (range #\a #\z) (* (or (range #\a #\z) (range #\0 #\9))))]
           [number (seq (+ (range #\0 #\9)) (? (seq "." (+ (range #\0 #\9)))))]
           [operator (or "+" "-" "*" "/" "<" "<=" "=")]))

(define (print-tokens line)
  (let loop ([start 0])
    (when (< start (string-length line))
      (let-values ([(kind end) (next-token line start)])
        (let ([end (if kind end (+ start 1))])
          (unless (eq? kind 'space)
            (write (list (or kind 'stray) (substring line start end))))
          (loop end)))))
  (newline))

(do ([line (get-line (current-input-port)) (get-line (current-input-port))])
    [(eof-object? line)]
  (print-tokens line))
