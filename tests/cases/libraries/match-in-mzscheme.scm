; A MzScheme module matches its structures, at run time and in a transformer.
(module match-in-mzscheme mzscheme
  (require (library (cargo-scheme match)))
  (require-for-syntax (library (cargo-scheme match)))
  (define-struct point (x y))
  (define-syntax (sum form)
    (match (syntax-object->datum form)
      ((_ (? number? n) ...) (datum->syntax-object form (apply + n)))))
  (write (match (list (make-point 1 2) (sum 1 2 3))
           ((($ point x y) 6) (list x y))))
  (newline))
