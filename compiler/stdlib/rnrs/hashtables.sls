;;; Hashtables. Each has a store, which the runtime searches by `eq?`, `eqv?` or `equal?`. A table
;;; with procedures of its own keeps chains there: under each hash, a list of (key . value).

(library (rnrs hashtables (6))
  (export make-eq-hashtable make-eqv-hashtable make-hashtable hashtable? hashtable-size
          hashtable-ref hashtable-set! hashtable-delete! hashtable-contains? hashtable-update!
          hashtable-copy hashtable-clear! hashtable-keys hashtable-entries
          hashtable-equivalence-function hashtable-hash-function hashtable-mutable?
          equal-hash string-hash string-ci-hash symbol-hash)
  (import (except (cargo-scheme primitives) define-record-type)
          (cargo-scheme checks)
          (cargo-scheme record-syntax)
          (only (rnrs base) map vector-for-each)
          (only (rnrs lists) remq))

  ;; `keys` says which keys the store takes as they are: `any`, `strings`, or #f if it has chains.
  ;; `chained` counts the entries in chains.
  (define-record-type (hashtable new-hashtable hashtable?)
    (sealed #t)
    (opaque #t)
    (fields (immutable store store)
            (immutable keys direct-keys)
            (immutable hash hash-function)
            (immutable equivalence equivalence)
            (immutable mutable? mutable?)
            (mutable chained chained-count set-chained-count!)))

  (define (check-table who x)
    (unless (hashtable? x) (wrong-type who "a hashtable" x)))

  (define (check-mutable who x)
    (unless (and (hashtable? x) (mutable? x)) (wrong-type who "a mutable hashtable" x)))

  (define (checked-capacity who capacity)
    (unless (and (exact-integer? capacity) (>= capacity 0))
      (wrong-type who "a capacity that is not negative" capacity))
    (min capacity #xfffffff))

  ;;; Making tables

  (define (empty-table who comparison keys hash same? capacity)
    (new-hashtable (%make-table comparison (checked-capacity who capacity)) keys hash same? #t 0))

  (define make-eq-hashtable
    (case-lambda
      (() (make-eq-hashtable 0))
      ((capacity) (empty-table 'make-eq-hashtable 'eq? 'any #f eq? capacity))))

  (define make-eqv-hashtable
    (case-lambda
      (() (make-eqv-hashtable 0))
      ((capacity) (empty-table 'make-eqv-hashtable 'eqv? 'any #f eqv? capacity))))

  (define make-hashtable
    (case-lambda
      ((hash same?) (make-hashtable hash same? 0))
      ((hash same? capacity)
       (check-procedure 'make-hashtable hash)
       (check-procedure 'make-hashtable same?)
       (let ((keys (cond ((and (eq? hash equal-hash) (eq? same? equal?)) 'any)
                         ((and (eq? hash string-hash) (eq? same? string=?)) 'strings)
                         (else #f))))
         (empty-table 'make-hashtable 'equal? keys hash same? capacity)))))

  (define hashtable-copy
    (case-lambda
      ((table) (hashtable-copy table #f))
      ((table mutable)
       (check-table 'hashtable-copy table)
       (let ((copy (%table-copy (store table))))
         (unless (direct-keys table)
           (vector-for-each (lambda (hash chain) (%table-set! copy hash (map copy-entry chain)))
                            (%table-keys copy)
                            (%table-values copy)))
         (new-hashtable copy (direct-keys table) (hash-function table) (equivalence table)
                        (and mutable #t) (chained-count table))))))

  ;;; Chains

  (define (copy-entry entry)
    (cons (car entry) (cdr entry)))

  (define (hash-of who table key)
    (let ((hash ((hash-function table) key)))
      (if (exact-integer? hash)
          hash
          (wrong-type who "an exact integer from the hash function" hash))))

  (define (chain-at table hash)
    (%table-ref (store table) hash '()))

  (define (find-entry table hash key)
    (let ((same? (equivalence table)))
      (let loop ((chain (chain-at table hash)))
        (cond ((null? chain) #f)
              ((same? key (caar chain)) (car chain))
              (else (loop (cdr chain)))))))

  (define (chained-ref who table key default)
    (let ((entry (find-entry table (hash-of who table key) key)))
      (if entry (cdr entry) default)))

  (define (chained-set! who table key value)
    (let* ((hash (hash-of who table key))
           (entry (find-entry table hash key)))
      (cond (entry (set-cdr! entry value))
            (else (%table-set! (store table) hash (cons (cons key value) (chain-at table hash)))
                  (set-chained-count! table (+ (chained-count table) 1))))))

  (define (chained-delete! table key)
    (let* ((hash (hash-of 'hashtable-delete! table key))
           (entry (find-entry table hash key))
           (chain (chain-at table hash)))
      ;; The equivalence may have deleted the entry that it accepted.
      (when (and entry (memq entry chain))
        (if (null? (cdr chain))
            (%table-delete! (store table) hash)
            (%table-set! (store table) hash (remq entry chain)))
        (set-chained-count! table (- (chained-count table) 1)))))

  ;; The vector of one part of each entry.
  (define (chained-column table part)
    (let ((column (make-vector (chained-count table)))
          (chains (%table-values (store table))))
      (let loop ((filled 0) (chain '()) (next 0))
        (cond ((pair? chain)
               (vector-set! column filled (part (car chain)))
               (loop (+ filled 1) (cdr chain) next))
              ((< next (vector-length chains)) (loop filled (vector-ref chains next) (+ next 1)))
              (else column)))))

  ;;; Entries

  ;; A table of strings leaves any other key to `string-hash`, which refuses it.
  (define (direct? table key)
    (let ((keys (direct-keys table)))
      (and keys (or (eq? keys 'any) (string? key)))))

  (define (fetch who table key default)
    (if (direct? table key)
        (%table-ref (store table) key default)
        (chained-ref who table key default)))

  (define (put! who table key value)
    (if (direct? table key)
        (%table-set! (store table) key value)
        (chained-set! who table key value)))

  (define (hashtable-ref table key default)
    (check-table 'hashtable-ref table)
    (fetch 'hashtable-ref table key default))

  ;; No program can get hold of the store, so it is no entry's value.
  (define (hashtable-contains? table key)
    (check-table 'hashtable-contains? table)
    (not (eq? (fetch 'hashtable-contains? table key (store table)) (store table))))

  (define (hashtable-set! table key value)
    (check-mutable 'hashtable-set! table)
    (put! 'hashtable-set! table key value))

  ;; It searches twice, because `update` may change the table.
  (define (hashtable-update! table key update default)
    (check-mutable 'hashtable-update! table)
    (check-procedure 'hashtable-update! update)
    (put! 'hashtable-update! table key (update (fetch 'hashtable-update! table key default))))

  (define (hashtable-delete! table key)
    (check-mutable 'hashtable-delete! table)
    (if (direct? table key)
        (%table-delete! (store table) key)
        (chained-delete! table key)))

  ;;; Whole tables

  (define hashtable-clear!
    (case-lambda
      ((table) (hashtable-clear! table 0))
      ((table capacity)
       (check-mutable 'hashtable-clear! table)
       (%table-clear! (store table) (checked-capacity 'hashtable-clear! capacity))
       (set-chained-count! table 0))))

  (define (hashtable-size table)
    (check-table 'hashtable-size table)
    (if (direct-keys table) (%table-count (store table)) (chained-count table)))

  (define (hashtable-keys table)
    (check-table 'hashtable-keys table)
    (if (direct-keys table) (%table-keys (store table)) (chained-column table car)))

  (define (hashtable-entries table)
    (check-table 'hashtable-entries table)
    (values (hashtable-keys table)
            (if (direct-keys table) (%table-values (store table)) (chained-column table cdr))))

  (define (hashtable-equivalence-function table)
    (check-table 'hashtable-equivalence-function table)
    (equivalence table))

  (define (hashtable-hash-function table)
    (check-table 'hashtable-hash-function table)
    (hash-function table))

  (define (hashtable-mutable? table)
    (check-table 'hashtable-mutable? table)
    (mutable? table)))
