#!tower
;;; The tower: amounts become pence one level up, so a fraction of a penny is a compile error.

(module money (pounds)
  (begin-for-syntax
    (define (pence amount)
      (if (integer? (* amount 100)) (* amount 100) (syntax-error "not whole pence" amount))))

  (define-syntax pounds
    (lambda (form) (pence (cadr (syntax-object->datum form))))))
