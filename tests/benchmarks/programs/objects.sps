#!r6rs
;;; An object system of prototypes and messages, and a simulated warehouse that is written in it.
;;;
;;; An object is a procedure of a selector and arguments. A method takes the receiver, a procedure
;;; that runs the method that it overrides, and the arguments.

(import (rnrs) (workload common))

(define (make-object parent)
  (define slots '())
  (define (lookup selector)
    (let ((slot (assq selector slots)))
      (cond (slot (cdr slot))
            (parent (parent 'lookup selector))
            (else #f))))
  (define (self selector . arguments)
    (case selector
      ((lookup) (apply lookup arguments))
      ((define!) (apply define! arguments))
      (else (let ((handler (lookup selector)))
              (if handler
                  (apply handler self arguments)
                  (self 'not-understood selector arguments))))))
  (define (define! selector method)
    (define (handler receiver . arguments)
      (apply method
             receiver
             (lambda arguments (apply (parent 'lookup selector) receiver arguments))
             arguments))
    (set! slots (cons (cons selector handler) slots)))
  self)

;; `methods` has selectors and procedures by turns.
(define (extend parent . methods)
  (do ((object (make-object parent))
       (methods methods (cddr methods)))
      ((null? methods) object)
    (object 'define! (car methods) (cadr methods))))

(define root
  (extend #f
    'not-understood (lambda (self super selector arguments) (error selector "not understood"))
    'new (lambda (self super . arguments)
           (let ((object (make-object self)))
             (apply object 'initialise! arguments)
             object))
    'initialise! (lambda (self super) self)
    ;; A field reads with no argument, and is assigned with one.
    'field! (lambda (self super name value)
              (self 'define! name (case-lambda
                                    ((self super) value)
                                    ((self super new) (set! value new)))))
    'change! (lambda (self super name f . arguments) (self name (apply f (self name) arguments)))))

;;; The warehouse

(define observable
  (extend root
    'initialise! (lambda (self super) (super) (self 'field! 'observers '()))
    'observe! (lambda (self super observer) (self 'change! 'observers append (list observer)))
    'announce (lambda (self super . message)
                (for-each (lambda (observer) (apply observer message)) (self 'observers)))))

(define shelf
  (extend observable
    'initialise! (lambda (self super price)
                   (super)
                   (self 'field! 'price price)
                   (self 'field! 'stock 50))
    'cost (lambda (self super count) (* count (self 'price)))
    'take! (lambda (self super wanted)
             (let ((count (min wanted (self 'stock))))
               (self 'change! 'stock - count)
               (self 'announce 'sold count (self 'cost count))
               (= count wanted)))))

(define restocked-shelf
  (extend shelf
    'take! (lambda (self super wanted)
             (when (< (self 'stock) wanted)
               (self 'change! 'stock + wanted 40)
               (self 'announce 'restocked))
             (super wanted))))

(define discounted-shelf
  (extend restocked-shelf
    'cost (lambda (self super count) (- (super count) (if (> count 5) (div (super count) 10) 0)))))

(define ledger
  (extend root
    'initialise! (lambda (self super)
                   (for-each (lambda (name) (self 'field! name 0)) '(items takings deliveries)))
    'sold (lambda (self super count cost)
            (self 'change! 'items + count)
            (self 'change! 'takings + cost))
    'restocked (lambda (self super) (self 'change! 'deliveries + 1))))

;; Counts the messages that it passes on.
(define proxy
  (extend root
    'initialise! (lambda (self super target)
                   (self 'field! 'target target)
                   (self 'field! 'passed 0))
    'not-understood (lambda (self super selector arguments)
                      (self 'change! 'passed + 1)
                      (apply (self 'target) selector arguments))))

(define order
  (extend root
    'initialise! (lambda (self super . lines) (self 'field! 'lines lines))
    'fill! (lambda (self super)
             (for-all (lambda (line) ((car line) 'take! (cdr line))) (self 'lines)))))

(define (trade orders)
  (let* ((random (make-random 29))
         (books (proxy 'new (ledger 'new)))
         (kinds (vector shelf restocked-shelf discounted-shelf discounted-shelf))
         (shelves (tabulate 20 (lambda (i) ((vector-ref kinds (mod i 4)) 'new (+ 3 i))))))
    (define (random-line i)
      (let ((place (list-ref shelves (random 20))))
        (cons place (+ 1 (random 9)))))
    (define (fill-one i)
      (if ((apply order 'new (tabulate 3 random-line)) 'fill!) 1 0))
    (for-each (lambda (place) (place 'observe! books)) shelves)
    (let* ((filled (sum-over orders fill-one))
           (passed (books 'passed)))
      (cons* filled passed (map books '(items takings deliveries))))))

(run-rounds (lambda () (trade 17000)))
