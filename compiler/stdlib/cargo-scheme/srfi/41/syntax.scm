;;; The derived syntax of streams.

(define-syntax define-stream
  (syntax-rules ()
    ((_ (name . formals) first rest ...)
     (define name (stream-lambda formals first rest ...)))))

(define-syntax stream-let
  (syntax-rules ()
    ((_ name ((variable expression) ...) first rest ...)
     (let name ((variable expression) ...) (lazily first rest ...)))))

(define-syntax stream
  (syntax-rules ()
    ((_ element ...) (list->stream (list (suspend element) ...)))))

;;; Comprehensions

(define-syntax stream-of
  (syntax-rules ()
    ((_ element clause ...) (lazily (comprehend element stream-null clause ...)))))

;; The elements that the clauses give, and after them the stream that `rest` evaluates to.
(define-syntax comprehend
  (syntax-rules (in is)
    ((_ element rest)
     (stream-cons element rest))
    ((_ element rest (variable in source) clause ...)
     (stream-let next ((remaining source))
       (let ((cell (force-stream 'stream-of remaining)))
         (if (pair? cell)
             (let ((variable (head cell)))
               (comprehend element (next (cdr cell)) clause ...))
             rest))))
    ((_ element rest (variable is expression) clause ...)
     (let ((variable expression))
       (comprehend element rest clause ...)))
    ((_ element rest test clause ...)
     (if test (comprehend element rest clause ...) rest))))

;;; Matching

(define-syntax stream-match
  (syntax-rules ()
    ((_ expression clause ...)
     (let ((subject expression))
       (check-stream 'stream-match subject)
       (match-clauses subject clause ...)))))

(define-syntax match-clauses
  (syntax-rules ()
    ((_ subject)
     (assertion-violation 'stream-match "no pattern matches the stream"))
    ((_ subject (pattern result) clause ...)
     (match-clauses subject (pattern #t result) clause ...))
    ((_ subject (pattern fender result) clause ...)
     (let ((fail (lambda () (match-clauses subject clause ...))))
       (match-pattern subject pattern () (if fender result (fail)) (fail))))
    ((_ subject other clause ...)
     (syntax-error "expected (pattern [fender] expression) in `stream-match`, but got" other))))

;; The bindings are made together at the end, so no element is evaluated unless the shape fits.
(define-syntax match-pattern
  (syntax-rules (_)
    ((match-pattern subject () bindings success failure)
     (if (null? (force-stream 'stream-match subject)) (let bindings success) failure))
    ((match-pattern subject (_ . pattern) bindings success failure)
     (let ((cell (force-stream 'stream-match subject)))
       (if (pair? cell) (match-pattern (cdr cell) pattern bindings success failure) failure)))
    ((match-pattern subject (variable . pattern) (binding ...) success failure)
     (let ((cell (force-stream 'stream-match subject)))
       (if (pair? cell)
           (match-pattern (cdr cell) pattern (binding ... (variable (head cell))) success failure)
           failure)))
    ((match-pattern subject _ bindings success failure)
     (let bindings success))
    ((match-pattern subject variable (binding ...) success failure)
     (let (binding ... (variable subject)) success))))
