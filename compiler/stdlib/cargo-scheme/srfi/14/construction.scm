;;; Making sets from characters.

(define (list-trie who chars)
  (check-list who chars)
  (do ((rest chars (cdr rest)))
      ((null? rest) (%string-trie (list->string chars)))
    (check-char who (car rest))))

(define (string-trie who s)
  (string-size who s)
  (%string-trie s))

(define (filtered-trie who test set)
  (check-procedure who test)
  (list-trie who (fold-set who (lambda (c kept) (if (test c) (cons c kept) kept)) '() set)))

(define (unfolded-trie who stop? element successor seed)
  (check-procedure who stop?)
  (check-procedure who element)
  (check-procedure who successor)
  (let loop ((seed seed) (chars '()))
    (if (stop? seed)
        (list-trie who chars)
        (let ((c (element seed)))
          (loop (successor seed) (cons c chars))))))

(define (range-trie who lower upper)
  (unless (and (exact-integer? lower) (exact-integer? upper) (<= 0 lower upper))
    (assertion-violation who "expected a range of code points, but got" lower upper))
  (%range-trie (min lower #x110000) (min upper #x110000)))

(define (add-to who base trie)
  (trie->char-set (%trie-union (trie-of who base) trie)))

;; Both add to a base set, which only the first may do without.
(define-syntax define-constructors
  (syntax-rules ()
    ((_ name name! (make-trie parameter ...))
     (begin
       (define/optional (name parameter ... (base char-set:empty))
         (add-to 'name base (make-trie 'name parameter ...)))
       (define (name! parameter ... base)
         (add-to 'name! base (make-trie 'name! parameter ...)))))))

(define-constructors list->char-set list->char-set! (list-trie chars))
(define-constructors string->char-set string->char-set! (string-trie s))
(define-constructors char-set-filter char-set-filter! (filtered-trie test set))
(define-constructors char-set-unfold char-set-unfold! (unfolded-trie stop? element successor seed))

;; `error?` is about assigned code points that are not characters, and there are none.
(define/optional (ucs-range->char-set lower upper (error? #f) (base char-set:empty))
  (add-to 'ucs-range->char-set base (range-trie 'ucs-range->char-set lower upper)))

(define (ucs-range->char-set! lower upper error? base)
  (add-to 'ucs-range->char-set! base (range-trie 'ucs-range->char-set! lower upper)))

(define (char-set . chars)
  (trie->char-set (list-trie 'char-set chars)))

(define (char-set-copy set)
  (trie->char-set (trie-of 'char-set-copy set)))

(define (char-set-map f set)
  (check-procedure 'char-set-map f)
  (let ((chars (fold-set 'char-set-map (lambda (c chars) (cons (f c) chars)) '() set)))
    (trie->char-set (list-trie 'char-set-map chars))))

(define (->char-set x)
  (cond ((char-set? x) x)
        ((char? x) (char-set x))
        ((string? x) (string->char-set x))
        (else (wrong-type '->char-set "a char-set, a character or a string" x))))

(define-syntax define-with-chars
  (syntax-rules ()
    ((_ name operation)
     (define (name set . chars)
       (trie->char-set (operation (trie-of 'name set) (list-trie 'name chars)))))))

(define-with-chars char-set-adjoin %trie-union)
(define-with-chars char-set-adjoin! %trie-union)
(define-with-chars char-set-delete %trie-difference)
(define-with-chars char-set-delete! %trie-difference)
