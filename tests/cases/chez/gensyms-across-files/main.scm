;; A gensym that one file's expansion made is the same symbol in another's, and unlike any it makes.
(import (chezscheme) (tokens))

(define-syntax own-token (lambda (form) #`'#,(datum->syntax #'here (gensym "token"))))

(write (map is-token? (list (car (quoted-token)) (own-token) (gensym "token") 'token)))
(newline)
