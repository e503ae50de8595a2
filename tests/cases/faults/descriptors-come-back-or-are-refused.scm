;; Whatever needs a descriptor gets one that a dropped port held. If live ports hold them all, it raises.
(import (chezscheme) (check))

(define file "descriptors-come-back-or-are-refused.scm")
(define held '())

;; Opens files until that fails, and gives who refused. The ports are old by then.
(define (exhaust!)
  (guard (problem ((i/o-filename-error? problem) (condition-who problem)))
    (let loop ()
      (set! held (cons (open-input-file file) held))
      (loop))))

(define-syntax after-exhaustion
  (syntax-rules ()
    ((_ expression) (begin (exhaust!) (set! held '()) expression))))

(expect (exhaust!) open-input-file)
(expect (after-exhaustion (read-char (open-input-file file))) #\;)
(expect (after-exhaustion (get-u8 (open-file-input-port file))) 59)
(expect (after-exhaustion (call-with-input-file file read-char)) #\;)
(expect (after-exhaustion (port? (open-output-file (string-append (getenv "TMPDIR") "/new")))) #t)
(expect (after-exhaustion (and (member file (directory-list ".")) #t)) #t)

(report)
