;; The running program would have a type of its own, which the record would not belong to.
(define-syntax embed
  (lambda (form)
    (define-record-type thing)
    #`'#,(make-thing)))
(embed)
