#!r6rs
;;; Saves a catalogue with `write`, loads it with `read`, and queries it.

(import (rnrs) (workload common))

(define catalogue
  (let ((random (make-random 9)))
    (tabulate 5000
              (lambda (id)
                (let* ((name (random-word random))
                       (price (/ (random 100000) 100.0))
                       (tags (tabulate 4 (lambda (i) (string->symbol (random-word random)))))
                       (stock (list->vector (tabulate 6 (lambda (i) (- (random 2000) 100))))))
                  `((id . ,id)
                    (name . ,(string-append "The \"" name "\""))
                    (price . ,price)
                    (grade . ,(string-ref name 0))
                    (share . ,(/ id 360))
                    (sold . ,(even? id))
                    (tags ,@tags)
                    (stock . ,stock)))))))

(define (save items)
  (call-with-string-output-port
   (lambda (port)
     (for-each (lambda (item) (write item port) (newline port)) items))))

(define (restore text)
  (let ((port (open-string-input-port text)))
    (do ((item (read port) (read port))
         (items '() (cons item items)))
        ((eof-object? item) (reverse items)))))

(run-rounds
 (lambda ()
   (let ((items (restore (save catalogue))))
     (list (equal? items catalogue)
           (length (filter (lambda (item) (< (cdr (assq 'price item)) 250)) items))))))
