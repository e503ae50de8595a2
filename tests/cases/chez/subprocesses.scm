;; `process` and `open-process-ports` give ports on a line that the shell runs.
(import (chezscheme))

(define (show . items) (write items) (newline))

;; The standard error goes with the output, and a line is sent when it is complete.
(let* ((child (process "read -r line; echo \"<$line>\"; echo problem >&2; echo $$"))
       (from (car child))
       (to (cadr child)))
  (put-string to "λ\n")
  (let* ((first (get-line from)) (second (get-line from)) (id (read from)))
    (show first second (= id (caddr child)) (output-port-buffer-mode to) (file-port? from)))
  (show (string=? (port-name from) (format "pid ~a stdout" (caddr child)))))

(let-values (((to from errors id) (open-process-ports "cat; printf e >&2")))
  (put-bytevector to #vu8(0 255))
  (close-port to)
  (let* ((output (get-bytevector-all from)) (problems (get-bytevector-all errors)))
    (show output problems (binary-port? from) (fixnum? id))))

(let-values (((to from errors id)
              (open-process-ports "cat" 'none (make-transcoder (latin-1-codec)))))
  (put-char to #\é)
  (flush-output-port to)
  (show (get-char from))
  (close-port to)
  (show (eof-object? (get-char from))))

;; Writing to a child that has closed its input is an error.
(let-values (((to from errors id) (open-process-ports "exec <&-; echo" 'block (native-transcoder))))
  (get-line from)
  (put-string to "unread")
  (show (guard (problem ((i/o-write-error? problem) 'refused)) (flush-output-port to))))

(for-each (lambda (arguments)
            (show (guard (problem (#t (condition-who problem)))
                    (apply open-process-ports arguments))))
          '((cat) ("cat" sometimes) ("cat" block latin-1)))
