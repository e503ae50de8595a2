;;; Making sets from characters.

(define (list-edges who chars)
  (check-list who chars)
  (do ((rest chars (cdr rest)))
      ((null? rest) (%string-edges (list->string chars)))
    (check-char who (car rest))))

(define (string-edges who s)
  (string-size who s)
  (%string-edges s))

(define (filtered-edges who test set)
  (check-procedure who test)
  (list-edges who (fold-set who (lambda (c kept) (if (test c) (cons c kept) kept)) '() set)))

(define (unfolded-edges who stop? element successor seed)
  (check-procedure who stop?)
  (check-procedure who element)
  (check-procedure who successor)
  (let loop ((seed seed) (chars '()))
    (if (stop? seed)
        (list-edges who chars)
        (let ((c (element seed)))
          (loop (successor seed) (cons c chars))))))

(define (range-edges who lower upper)
  (unless (and (exact-integer? lower) (exact-integer? upper) (<= 0 lower upper))
    (assertion-violation who "expected a range of code points, but got" lower upper))
  (let ((lower (min lower #x110000)) (upper (min upper #x110000)))
    (if (= lower upper) no-edges (intersection (vector lower upper) all-edges))))

(define (add-to who base edges)
  (edges->char-set (union (edges-of who base) edges)))

;; Both add to a base set, which only the first may do without.
(define-syntax define-constructors
  (syntax-rules ()
    ((_ name name! (make-edges parameter ...))
     (begin
       (define/optional (name parameter ... (base char-set:empty))
         (add-to 'name base (make-edges 'name parameter ...)))
       (define (name! parameter ... base)
         (add-to 'name! base (make-edges 'name! parameter ...)))))))

(define-constructors list->char-set list->char-set! (list-edges chars))
(define-constructors string->char-set string->char-set! (string-edges s))
(define-constructors char-set-filter char-set-filter! (filtered-edges test set))
(define-constructors char-set-unfold char-set-unfold! (unfolded-edges stop? element successor seed))

;; `error?` is about assigned code points that are not characters, and there are none.
(define/optional (ucs-range->char-set lower upper (error? #f) (base char-set:empty))
  (add-to 'ucs-range->char-set base (range-edges 'ucs-range->char-set lower upper)))

(define (ucs-range->char-set! lower upper error? base)
  (add-to 'ucs-range->char-set! base (range-edges 'ucs-range->char-set! lower upper)))

(define (char-set . chars)
  (edges->char-set (list-edges 'char-set chars)))

(define (char-set-copy set)
  (edges->char-set (edges-of 'char-set-copy set)))

(define (char-set-map f set)
  (check-procedure 'char-set-map f)
  (let ((chars (fold-set 'char-set-map (lambda (c chars) (cons (f c) chars)) '() set)))
    (edges->char-set (list-edges 'char-set-map chars))))

(define (->char-set x)
  (cond ((char-set? x) x)
        ((char? x) (char-set x))
        ((string? x) (string->char-set x))
        (else (wrong-type '->char-set "a char-set, a character or a string" x))))

(define-syntax define-with-chars
  (syntax-rules ()
    ((_ name operation)
     (define (name set . chars)
       (edges->char-set (operation (edges-of 'name set) (list-edges 'name chars)))))))

(define-with-chars char-set-adjoin union)
(define-with-chars char-set-adjoin! union)
(define-with-chars char-set-delete difference)
(define-with-chars char-set-delete! difference)
