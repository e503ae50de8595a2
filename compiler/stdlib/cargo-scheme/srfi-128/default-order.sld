;;; The order and the hash that SRFI 128 gives to all objects, and the hashes of the simple types.

(define-library (cargo-scheme srfi-128 default-order)
  (export default-compare default=? default<? refined-ordering register-type!
          default-hash identity-hash boolean-hash char-hash char-ci-hash number-hash
          combine-hashes hash-bound)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme hashtables) make-weak-eq-hashtable hashtable-ref hashtable-set!))
  (begin
    ;;; Objects that have nothing but their identity

    ;; Addresses change, so such an object gets a number when it is first asked for one.
    (define serial-numbers (make-weak-eq-hashtable))
    (define last-serial-number 0)

    (define (serial-number x)
      (or (hashtable-ref serial-numbers x #f)
          (begin (set! last-serial-number (+ last-serial-number 1))
                 (hashtable-set! serial-numbers x last-serial-number)
                 last-serial-number)))

    ;;; Types

    ;; Objects of different types are in the order of their ranks. The built-in types come first,
    ;; then those that the program registers, and all that is left comes last.
    (define last-rank 8)
    (define unknown-rank #xfffffff)

    (define-record-type registration
      (make-registration rank member? same? less? hash)
      registration?
      (rank registered-rank)
      (member? registered-test)
      (same? registered-equality)
      (less? registered-ordering)
      (hash registered-hash))

    (define registrations '())

    (define (register-type! member? same? less? hash)
      (set! last-rank (+ last-rank 1))
      (set! registrations
            (cons (make-registration last-rank member? same? less? hash) registrations)))

    (define (registration-of x)
      (let loop ((rest registrations))
        (cond ((null? rest) #f)
              (((registered-test (car rest)) x) (car rest))
              (else (loop (cdr rest))))))

    (define (built-in-rank x)
      (cond ((null? x) 0)
            ((pair? x) 1)
            ((boolean? x) 2)
            ((char? x) 3)
            ((string? x) 4)
            ((symbol? x) 5)
            ((number? x) 6)
            ((vector? x) 7)
            ((bytevector? x) 8)
            (else #f)))

    (define (rank x)
      (cond ((built-in-rank x))
            ((registration-of x) => registered-rank)
            (else unknown-rank)))

    ;;; Comparisons, which give -1, 0 or 1

    (define-syntax three-way
      (syntax-rules ()
        ((_ less? a-expression b-expression)
         (let ((a a-expression) (b b-expression))
           (cond ((less? a b) -1) ((less? b a) 1) (else 0))))))

    ;; The first of the comparisons that finds a difference.
    (define-syntax in-turn
      (syntax-rules ()
        ((_ last) last)
        ((_ first rest ...) (let ((order first)) (if (eq? order 0) (in-turn rest ...) order)))))

    ;; A NaN comes after every other number.
    (define (compare-reals x y)
      (in-turn (three-way < x y) (- (if (nan? x) 1 0) (if (nan? y) 1 0))))

    (define (compare-elements compare size ref xs ys)
      (in-turn (three-way < (size xs) (size ys))
               (let loop ((index 0))
                 (if (= index (size xs))
                     0
                     (in-turn (compare (ref xs index) (ref ys index)) (loop (+ index 1)))))))

    (define (compare-lists compare xs ys)
      (if (and (pair? xs) (pair? ys))
          (in-turn (compare (car xs) (car ys)) (compare-lists compare (cdr xs) (cdr ys)))
          (compare xs ys)))

    (define (compare-identities a b)
      (three-way < (serial-number a) (serial-number b)))

    ;; `compare` is for the parts of pairs and vectors.
    (define (compare-objects compare a b)
      (in-turn
       (three-way < (rank a) (rank b))
       (cond ((null? a) 0)
             ((pair? a) (compare-lists compare a b))
             ((boolean? a) (- (if a 1 0) (if b 1 0)))
             ((char? a) (three-way char<? a b))
             ((string? a) (three-way string<? a b))
             ((symbol? a)
              (in-turn (three-way string<? (symbol->string a) (symbol->string b))
                       (compare-identities a b)))
             ((number? a)
              (in-turn (compare-reals (real-part a) (real-part b))
                       (compare-reals (imag-part a) (imag-part b))))
             ((vector? a) (compare-elements compare vector-length vector-ref a b))
             ((bytevector? a) (compare-elements compare bytevector-length bytevector-u8-ref a b))
             ((registration-of a) => (lambda (type) (three-way (registered-ordering type) a b)))
             (else (compare-identities a b)))))

    (define (default-compare a b)
      (cond ((eq? a b) 0)
            ((and (fixnum? a) (fixnum? b)) (if (< a b) -1 1))
            (else (compare-objects default-compare a b))))

    (define (default<? a b)
      (eq? (default-compare a b) -1))

    ;; It orders nothing, since a registered type need have no order.
    (define (default=? a b)
      (define (differ x y)
        (if (default=? x y) 0 1))
      (cond ((eq? a b) #t)
            ((pair? a) (and (pair? b) (default=? (car a) (car b)) (default=? (cdr a) (cdr b))))
            ((number? a) (and (number? b) (or (= a b) (eq? (default-compare a b) 0))))
            ((vector? a)
             (and (vector? b) (eq? (compare-elements differ vector-length vector-ref a b) 0)))
            ((built-in-rank a) (equal? a b))
            ((registration-of a)
             => (lambda (type) (and (= (rank b) (registered-rank type))
                                    ((registered-equality type) a b))))
            (else #f)))

    ;; The default order, made to tell apart whatever `same?` does: `eq?`, `eqv?` or `equal?`.
    (define (refined-ordering same?)
      (define (opaque? x)
        (and (not (eq? same? equal?)) (or (pair? x) (vector? x))))
      (define (compare a b)
        (if (same? a b)
            0
            (in-turn (if (and (opaque? a) (opaque? b))
                         (three-way < (rank a) (rank b))
                         (compare-objects compare a b))
                     (if (number? a) (three-way string<? (number->string a) (number->string b)) 0)
                     (compare-identities a b))))
      (lambda (a b) (eq? (compare a b) -1)))

    ;;; Hashes

    (define hash-bound #x100000000)

    ;; It stays within fixnums.
    (define (combine-hashes hash next)
      (bitwise-and (+ (* hash 1000003) (bitwise-and next (- hash-bound 1)) 1) (- hash-bound 1)))

    (define (boolean-hash x)
      (if (boolean? x) (if x 1 0) (wrong-type 'boolean-hash "a boolean" x)))

    (define (char-hash x)
      (if (char? x) (equal-hash x) (wrong-type 'char-hash "a character" x)))

    (define (char-ci-hash x)
      (if (char? x) (equal-hash (char-foldcase x)) (wrong-type 'char-ci-hash "a character" x)))

    ;; Numbers that are `=` hash alike, whatever their exactness.
    (define (number-hash z)
      (cond ((fixnum? z) (equal-hash z))
            ((not (number? z)) (wrong-type 'number-hash "a number" z))
            ((real? z) (equal-hash (if (finite? z) (exact z) z)))
            ((zero? (imag-part z)) (number-hash (real-part z)))
            (else (combine-hashes (combine-hashes 0 (number-hash (real-part z)))
                                  (number-hash (imag-part z))))))

    (define (identity-hash x)
      (equal-hash (if (or (number? x) (symbol? x) (char? x)) x (serial-number x))))

    (define (atom-hash x)
      (cond ((number? x) (number-hash x))
            ((string? x) (string-hash x))
            ((symbol? x) (symbol-hash x))
            ((boolean? x) (boolean-hash x))
            ((built-in-rank x) (equal-hash x))
            ((registration-of x) => (lambda (type) ((registered-hash type) x)))
            (else (identity-hash x))))

    ;; It looks at the first few hundred parts only, so it ends on a cycle.
    (define (structure-hash structure)
      (let ((fuel 256))
        (let visit ((hash 0) (x structure))
          (set! fuel (- fuel 1))
          (cond ((< fuel 0) hash)
                ((pair? x) (visit (visit (combine-hashes hash 2) (car x)) (cdr x)))
                ((vector? x)
                 (do ((index 0 (+ index 1))
                      (hash (combine-hashes hash (vector-length x))
                            (visit hash (vector-ref x index))))
                     ((or (= index (vector-length x)) (< fuel 0)) hash)))
                (else (combine-hashes hash (atom-hash x)))))))

    (define (default-hash x)
      (if (or (pair? x) (vector? x)) (structure-hash x) (atom-hash x)))))
