(module reverse (backwards)
  (define (backwards text) (list->string (reverse (string->list text)))))
