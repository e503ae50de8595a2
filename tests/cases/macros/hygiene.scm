; What a macro binds captures nothing of its user's, and what it refers to cannot be captured.
(import (scheme base) (check))

(define-syntax swap! (syntax-rules () ((_ a b) (let ((old a)) (set! a b) (set! b old)))))
(expect (let ((old 1) (new 2)) (swap! old new) (list old new)) (2 1))
(expect (let ((let 1) (set! 2)) (swap! let set!) (list let set!)) (2 1))
(expect (let ((x 'outer))
          (let-syntax ((get (syntax-rules () ((_) x)))) (let ((x 'inner)) (get))))
        outer)

; Each step of a recursion makes a temporary of its own.
(define-syntax gather
  (syntax-rules ()
    ((_ () (temporary ...) (value ...)) ((lambda (temporary ...) (list temporary ...)) value ...))
    ((_ (first . rest) (temporary ...) values) (gather rest (t temporary ...) values))))
(expect (gather (a b c) () (1 2 3)) (1 2 3))

(define-syntax define-counter
  (syntax-rules ()
    ((_ next!) (begin (define (next!) (set! count (+ count 1)) count) (define count 0)))))
(define count 'mine)
(define-counter one!)
(define-counter two!)
(expect (begin (one!) (one!) (two!) (let* ((a (one!)) (b (two!))) (list a b count))) (3 2 mine))
(expect (let () (define-counter local!) (define count 10) (local!) (list (local!) count)) (2 10))

(define-syntax define-box-type
  (syntax-rules ()
    ((_ make get field) (define-record-type box (make x field) box? (x get) (field f)))))
(define-box-type make-box unbox x)
(expect (unbox (make-box 1 2)) 1)

; The name of a macro is scoped as any other is.
(define-syntax which (syntax-rules () ((_) 'macro)))
(expect (let ((which (lambda () 'procedure))) (which)) procedure)
(expect (let () (define (f) (which)) (define (which) 'later) (f)) later)
(expect (let () (define (f) (later)) (define-syntax later (syntax-rules () ((_) 1))) (f)) 1)
(expect (let-syntax ((which (syntax-rules () ((_) (list (which)))))) (which)) (macro))
(expect (letrec-syntax ((even (syntax-rules () ((_) #t) ((_ x . r) (odd . r))))
                        (odd (syntax-rules () ((_) #f) ((_ x . r) (even . r)))))
          (even 1 2 3))
        #f)
(expect (let ((x 1))
          (let-syntax ((bind (syntax-rules ()
                               ((_ y) (let-syntax ((get (syntax-rules () ((_) (let ((x 2)) y)))))
                                        (get))))))
            (bind x)))
        1)
(report)
