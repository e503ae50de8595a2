(define issued 0)

(define (take-ticket!)
  (set! issued (+ issued 1))
  issued)

(define (within thunk)
  (dynamic-wind take-ticket! thunk take-ticket!))

(define-syntax twice
  (syntax-rules ()
    ((_ expression) (begin expression expression))))
