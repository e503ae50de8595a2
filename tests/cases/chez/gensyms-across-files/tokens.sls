(library (tokens)
  (export token quoted-token is-token?)
  (import (chezscheme))

  (define-syntax define-token
    (lambda (form)
      (syntax-case form ()
        ((keyword variable macro)
         (with-syntax ((name (datum->syntax #'keyword (gensym "token"))))
           #'(begin
               (define name 'name)
               (define (variable) name)
               (define-syntax macro (syntax-rules () ((_) '(name))))))))))

  (define-token token quoted-token)

  (define (is-token? x) (eq? x (token))))
