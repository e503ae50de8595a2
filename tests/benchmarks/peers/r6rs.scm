;;; The R6RS that the programs use, over a Scheme that lacks it. Libraries share one top level.
;;; Conditions and the inheritance of records would be a measure of this file, and are left out.

(define-macro (r6rs-import . libraries) #f)
(define-macro (library name exports imports . body) `(begin ,@body))
(define-macro (assert test) `(or ,test (error "assertion failed")))

(define-macro (define-record-type names . clauses)
  (define (join . symbols)
    (string->symbol (apply string-append (map symbol->string symbols))))
  (if (pair? (cdr clauses)) (error "the prelude has no parents or protocols of records"))
  (let* ((names (if (pair? names) names (list names (join 'make- names) (join names '?))))
         (type (car names)))
    `(define-native-record ,@names
       ,(map (lambda (field)
               (if (pair? field)
                   (let ((name (cadr field)))
                     (list name (join type '- name) (join type '- name '-set!)))
                   (list field (join type '- field))))
             (cdar clauses)))))

;; Every divisor is positive.
(define (mod n d) (modulo n d))
(define (div n d) (quotient (if (< n 0) (- n (- d 1)) n) d))
(define (div-and-mod n d) (values (div n d) (mod n d)))

(define (bitwise-arithmetic-shift-left n by) (arithmetic-shift n by))
(define (bitwise-arithmetic-shift-right n by) (arithmetic-shift n (- by)))

(define (exists f items)
  (and (pair? items) (or (f (car items)) (exists f (cdr items)))))

(define (for-all f items)
  (or (null? items) (and (f (car items)) (for-all f (cdr items)))))

(define (filter keep? items)
  (fold-right (lambda (item kept) (if (keep? item) (cons item kept) kept)) '() items))

(define (get-char port) (read-char port))
(define (lookahead-char port) (peek-char port))
(define (put-char port c) (write-char c port))
(define open-string-input-port open-input-string)
