#!tower
(module roll (enrol roll-call)
  (begin-for-syntax (import syntax-case) (define names '()))
  (define-syntax enrol
    (syntax-rules () ((_ name) (begin-for-syntax (set! names (cons name names))))))
  (define-syntax roll-call (lambda (form) (quasisyntax (quote ,(reverse names))))))
