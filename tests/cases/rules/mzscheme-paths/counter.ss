(module counter mzscheme
  (provide count! (struct stamp (number)) next-stamp)
  (define count 0)
  (define (count!) (set! count (+ count 1)) count)
  (define-struct stamp (number))
  (define-syntax (next-stamp form) #'(make-stamp (count!))))
