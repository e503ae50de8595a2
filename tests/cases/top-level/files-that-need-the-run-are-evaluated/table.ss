(define names (make-eq-hashtable))
(hashtable-set! names 'first #t)
(define-syntax count-names (lambda (form) (hashtable-size names)))
(define counted (count-names))
