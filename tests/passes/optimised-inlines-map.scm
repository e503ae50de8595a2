;; `map` is inlined where it is passed a known procedure, and `cons` of a list is one call.
(import (scheme base) (scheme write))
(define (tag-all items) (map (lambda (x) (cons 'tag (list x))) items))
(write tag-all)
