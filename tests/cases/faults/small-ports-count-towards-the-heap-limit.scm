;; So do many small buffers, and the copy that an input port keeps; a closed port holds nothing.
(import (scheme base) (check))

(define text (make-string 20000 #\a))

(define (keep count make)
  (guard (problem ((error-object? problem) 'refused))
    (do ((i 0 (+ i 1)) (ports '() (cons (make) ports))) ((= i count) (length ports)))))

(expect (keep 10000 (lambda () (open-input-string text))) refused)
(expect (keep 10000 (lambda () (let ((port (open-output-string)))
                                 (write-char #\a port)
                                 (write-string text port)
                                 port)))
        refused)
(expect (keep 10000 (lambda () (let ((port (open-input-string text))) (close-port port) port))) 10000)

(report)
