#!mzscheme
;; Two dots enclose exactly one item, with more on both sides. A curried head may end in a rest parameter.
(define (parsed text)
  (with-handlers ([exn:fail:read? (lambda (problem) 'refused)])
    (read (open-input-string text))))

(write (map parsed '("(a b . c . d e)" "[(a . b . c) . (d) . e]" "(a . b . #;c d)")))
(newline)
(write (map parsed '("(a . b .)" "(. a . b)" "(a . . b)" "(a . b c . d)" "(a . b . c . d)" "#(a . b . c)")))
(newline)

(define (((gather . firsts) second) . rest)
  (define all (list firsts second rest))
  all)
(write (((gather 1 2) 3) 4 5))
(newline)
