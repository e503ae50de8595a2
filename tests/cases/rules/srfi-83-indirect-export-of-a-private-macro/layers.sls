(library "layers" "scheme://r6rs"
  (export outer)
  (indirect-export (inner core))
  (define core 0)
  (define-syntax inner (syntax-rules () ((_) core)))
  (define-syntax outer (syntax-rules () ((_) (list core)))))
