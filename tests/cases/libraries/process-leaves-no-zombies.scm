;; A child that ends is reaped, though nothing waits for it. A zombie could still be signalled.
(import (scheme base) (only (chezscheme) collect process) (cargo-scheme process) (check))

(define (exists? id)
  (let-values (((status output errors)
                (run-process (list "sh" "-c" "kill -0 $0" (number->string id)))))
    (zero? status)))

(define (disappears? id)
  (let loop ((looks 5000))
    (or (not (exists? id)) (and (> looks 0) (loop (- looks 1))))))

(define kept (open-process '("sh" "-c" "exit 7")))
(expect (disappears? (process-id kept)) #t)
(expect (process-wait kept) 7)

(define killed (open-process '("cat")))
(expect (exists? (process-id killed)) #t)
(process-kill killed)
(expect (disappears? (process-id killed)) #t)

;; Collecting a process closes its input, which ends this one.
(define dropped (process-id (open-process '("cat"))))
(collect)
(expect (disappears? dropped) #t)

(expect (disappears? (list-ref (process "true") 2)) #t)

(report)
