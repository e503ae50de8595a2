;;; What SRFI 69 and SRFI 125 have in common. Their tables are R6RS's hashtables.

(define-library (cargo-scheme srfi-69 tables)
  (export (rename hashtable? hash-table?)
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-exists? hash-table-set!
          hash-table-delete! hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash hash-by-identity
          ;; For those two libraries only.
          new-table adapt-hash fill-from-alist! check-table check-mutable absent fold-entries
          for-each-entry)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme srfi-128 default-order)
          (only (cargo-scheme control) guard)
          (only (cargo-scheme lists) for-each)
          (cargo-scheme hashtables))
  (begin
    (define (check-table who x)
      (unless (hashtable? x) (wrong-type who "a hash table" x)))

    (define (check-mutable who x)
      (unless (and (hashtable? x) (hashtable-mutable? x))
        (wrong-type who "a mutable hash table" x)))

    ;; It is no entry's value.
    (define absent (list 'absent))

    ;;; Hash functions

    (define-syntax define-bounded
      (syntax-rules ()
        ((_ name unbounded)
         (define name
           (case-lambda
             ((x) (unbounded x))
             ((x bound)
              (unless (and (exact-integer? bound) (> bound 0))
                (wrong-type 'name "a positive exact integer" bound))
              (modulo (unbounded x) bound)))))))

    (define-bounded hash default-hash)
    (define-bounded hash-by-identity identity-hash)

    (define (standard-hash same?)
      (cond ((eq? same? string-ci=?) string-ci-hash)
            ((eq? same? char-ci=?) char-ci-hash)
            ((memq same? (list = char=? symbol=? boolean=?)) hash)
            (else #f)))

    ;; The procedure that each adapter calls.
    (define adapted (make-ephemeron-eq-hashtable))

    (define (refuses-count? f problem)
      (and (condition? problem)
           (let ((irritants (error-object-irritants problem)))
             (and (pair? irritants) (eq? (car irritants) f)))))

    ;; SRFI 69 leaves open whether a table passes a bound, and programs assume either. A procedure
    ;; does not tell how many arguments it takes, so the first key finds that out.
    (define (adapt-hash f)
      (letrec ((hash-key
                (lambda (key)
                  (guard (problem ((refuses-count? f problem)
                                   (set! hash-key (lambda (key) (f key hash-bound)))
                                   (hash-key key)))
                    (let ((result (f key)))
                      (set! hash-key f)
                      result))))
               (adapter (lambda (key) (hash-key key))))
        (hashtable-set! adapted adapter f)
        adapter))

    ;;; Making tables

    (define (capacity-among arguments)
      (cond ((null? arguments) 0)
            ((and (exact-integer? (car arguments)) (>= (car arguments) 0)) (car arguments))
            (else (capacity-among (cdr arguments)))))

    ;; `arguments` may start with a hash function. Without one, an unknown equivalence gets
    ;; `fallback`, unless that is #f. The runtime does its own hashing for the four that it knows.
    (define (new-table who same? arguments fallback)
      (check-procedure who same?)
      (let ((capacity (capacity-among arguments))
            (weak? (or (memq 'weak-keys arguments) (memq 'ephemeral-keys arguments))))
        (define (hashed-by hash)
          ((if weak? make-ephemeron-hashtable make-hashtable) hash same? capacity))
        (cond ((eq? same? eq?) ((if weak? make-ephemeron-eq-hashtable make-eq-hashtable) capacity))
              ((eq? same? eqv?)
               ((if weak? make-ephemeron-eqv-hashtable make-eqv-hashtable) capacity))
              ((eq? same? equal?) (hashed-by equal-hash))
              ((eq? same? string=?) (hashed-by string-hash))
              ((and (pair? arguments) (procedure? (car arguments))) (hashed-by (car arguments)))
              ((or (standard-hash same?) fallback) => hashed-by)
              (else (assertion-violation who "this equivalence needs a hash function" same?)))))

    (define (fill-from-alist! table entries)
      (check-list 'alist->hash-table entries)
      (for-each (lambda (entry)
                  (unless (pair? entry) (wrong-type 'alist->hash-table "a list of pairs" entries))
                  (unless (hashtable-contains? table (car entry))
                    (hashtable-set! table (car entry) (cdr entry))))
                entries)
      table)

    (define (hash-table-equivalence-function table)
      (check-table 'hash-table-equivalence-function table)
      (hashtable-equivalence-function table))

    (define (hash-table-hash-function table)
      (check-table 'hash-table-hash-function table)
      (let ((own (hashtable-hash-function table)))
        (cond ((eq? (hashtable-equivalence-function table) eq?) hash-by-identity)
              ((or (not own) (eq? own equal-hash)) hash)
              (else (hashtable-ref adapted own own)))))

    ;;; Entries

    (define (required who table key)
      (let ((value (hashtable-ref table key absent)))
        (if (eq? value absent) (assertion-violation who "the table has no such key" key) value)))

    (define (look-up who table key failure success)
      (check-procedure who failure)
      (check-procedure who success)
      (let ((value (hashtable-ref table key absent)))
        (if (eq? value absent) (failure) (success value))))

    (define hash-table-ref
      (case-lambda
        ((table key)
         (check-table 'hash-table-ref table)
         (required 'hash-table-ref table key))
        ((table key failure)
         (check-table 'hash-table-ref table)
         (look-up 'hash-table-ref table key failure values))
        ((table key failure success)
         (check-table 'hash-table-ref table)
         (look-up 'hash-table-ref table key failure success))))

    (define (hash-table-ref/default table key default)
      (check-table 'hash-table-ref/default table)
      (hashtable-ref table key default))

    (define (hash-table-exists? table key)
      (check-table 'hash-table-exists? table)
      (hashtable-contains? table key))

    (define hash-table-set!
      (case-lambda
        ((table key value)
         (check-mutable 'hash-table-set! table)
         (hashtable-set! table key value))
        ((table . entries)
         (check-mutable 'hash-table-set! table)
         (when (odd? (length entries)) (wrong-type 'hash-table-set! "a value for each key" entries))
         (do ((rest entries (cddr rest))) ((null? rest))
           (hashtable-set! table (car rest) (cadr rest))))))

    (define hash-table-delete!
      (case-lambda
        ((table key)
         (check-mutable 'hash-table-delete! table)
         (if (hashtable-contains? table key)
             (begin (hashtable-delete! table key) 1)
             0))
        ((table . keys)
         (check-mutable 'hash-table-delete! table)
         (do ((rest keys (cdr rest)) (count 0 (+ count (hash-table-delete! table (car rest)))))
             ((null? rest) count)))))

    (define-syntax update!
      (syntax-rules ()
        ((_ who table key update old-value)
         (begin (check-mutable who table)
                (check-procedure who update)
                (hashtable-set! table key (update old-value))))))

    (define hash-table-update!
      (case-lambda
        ((table key update)
         (update! 'hash-table-update! table key update (required 'hash-table-update! table key)))
        ((table key update failure)
         (update! 'hash-table-update! table key update
                  (look-up 'hash-table-update! table key failure values)))
        ((table key update failure success)
         (update! 'hash-table-update! table key update
                  (look-up 'hash-table-update! table key failure success)))))

    (define (hash-table-update!/default table key update default)
      (update! 'hash-table-update!/default table key update (hashtable-ref table key default)))

    ;;; Whole tables

    ;; These two walk over a copy of the entries, so the table may be changed meanwhile.

    (define (fold-entries combine seed table)
      (let-values (((keys contents) (hashtable-entries table)))
        (do ((index 0 (+ index 1))
             (state seed (combine (vector-ref keys index) (vector-ref contents index) state)))
            ((= index (vector-length keys)) state))))

    (define (for-each-entry visit table)
      (fold-entries (lambda (key value nothing) (visit key value) nothing) (if #f #f) table))

    (define (hash-table-size table)
      (check-table 'hash-table-size table)
      (hashtable-size table))

    (define (hash-table-keys table)
      (check-table 'hash-table-keys table)
      (vector->list (hashtable-keys table)))

    (define (hash-table-values table)
      (check-table 'hash-table-values table)
      (vector->list (hashtable-values table)))

    (define (hash-table->alist table)
      (check-table 'hash-table->alist table)
      (reverse (fold-entries (lambda (key value rest) (cons (cons key value) rest)) '() table)))

    (define (hash-table-walk table visit)
      (check-table 'hash-table-walk table)
      (check-procedure 'hash-table-walk visit)
      (for-each-entry visit table))

    (define (checked-fold combine seed table)
      (check-procedure 'hash-table-fold combine)
      (check-table 'hash-table-fold table)
      (fold-entries combine seed table))

    ;; SRFI 69 has the table first, and SRFI 125 has it first or last.
    (define (hash-table-fold first second third)
      (if (procedure? first) (checked-fold first second third) (checked-fold second third first)))))
