;;; Hashtables, strong and weak. Each has a store, which the runtime searches by `eq?`, `eqv?` or
;;; `equal?`. A table with procedures of its own keeps chains there: under each hash, a list of
;;; cells (key . value). So does one that has been asked for a cell, with each key as its own hash.

(define-library (cargo-scheme hashtables)
  (export make-eq-hashtable make-eqv-hashtable make-hashtable hashtable? hashtable-size
          hashtable-ref hashtable-set! hashtable-delete! hashtable-contains? hashtable-update!
          hashtable-copy hashtable-clear! hashtable-keys hashtable-entries
          hashtable-equivalence-function hashtable-hash-function hashtable-mutable?
          ;; Chez Scheme's
          make-weak-eq-hashtable make-weak-eqv-hashtable make-weak-hashtable
          make-ephemeron-eq-hashtable make-ephemeron-eqv-hashtable make-ephemeron-hashtable
          hashtable-weak? hashtable-ephemeron? hashtable-values hashtable-cell hashtable-cells
          ;; For SRFI 125
          hashtable-empty-copy)
  (import (except (cargo-scheme primitives) define-record-type)
          (cargo-scheme checks)
          (cargo-scheme r6rs record-syntax)
          (only (rnrs base) for-each map vector-for-each)
          (only (rnrs lists) exists remp remq))
  (begin
    ;; `keys` says which keys the store takes as they are: #t for any, `strings`, `symbols`, or #f
    ;; if it has chains.
    ;; `weakness` is `weak`, `ephemeron` or #f. With a hash function, `chained` counts the cells in
    ;; chains. Such a table, if weak, was last `swept` of broken cells at that count of collections,
    ;; and `recent` lists the hashes of the cells that it has been given since.
    (define-record-type (hashtable new-hashtable hashtable?)
      (sealed #t)
      (opaque #t)
      (fields (immutable store store)
              (mutable keys direct-keys set-direct-keys!)
              (immutable hash hash-function)
              (immutable equivalence equivalence)
              (immutable mutable? mutable?)
              (immutable weakness weakness)
              (mutable chained chained-count set-chained-count!)
              (mutable swept swept-at set-swept-at!)
              (mutable recent recent-hashes set-recent-hashes!)))

    ;; The steps of a search are too large for the optimiser to inline unasked.
    (define-syntax define-inline
      (syntax-rules ()
        ((_ (name parameter ...) body ...)
         (define-syntax name
           (syntax-rules ()
             ((_ . arguments) ((lambda (parameter ...) body ...) . arguments)))))))

    (define (check-table who x)
      (unless (hashtable? x) (wrong-type who "a hashtable" x)))

    (define-inline (check-mutable who x)
      (unless (and (hashtable? x) (mutable? x)) (wrong-type who "a mutable hashtable" x)))

    (define (checked-size who size)
      (unless (and (exact-integer? size) (>= size 0))
        (wrong-type who "a size that is not negative" size))
      (min size #xffffffffff))

    ;;; Making tables

    (define (empty-table who comparison keys hash same? weakness capacity)
      (new-hashtable (%make-table comparison (checked-size who capacity) weakness)
                     keys hash same? #t weakness 0 0 '()))

    (define-syntax define-built-in-constructor
      (syntax-rules ()
        ((_ name same? weakness)
         (define name
           (case-lambda
             (() (name 0))
             ((capacity) (empty-table 'name 'same? #t #f same? weakness capacity)))))))

    (define-built-in-constructor make-eq-hashtable eq? #f)
    (define-built-in-constructor make-eqv-hashtable eqv? #f)
    (define-built-in-constructor make-weak-eq-hashtable eq? 'weak)
    (define-built-in-constructor make-weak-eqv-hashtable eqv? 'weak)
    (define-built-in-constructor make-ephemeron-eq-hashtable eq? 'ephemeron)
    (define-built-in-constructor make-ephemeron-eqv-hashtable eqv? 'ephemeron)

    (define (generic-table who hash same? weakness capacity)
      (check-procedure who hash)
      (check-procedure who same?)
      ;; With standard procedures, the store can do its own hashing.
      (let* ((identity (cond ((eq? same? eq?) 'eq?) ((eq? same? eqv?) 'eqv?) (else #f)))
             (standard? (or identity (eq? same? equal?)))
             (keys (cond ((eq? hash equal-hash) (and standard? #t))
                         ((eq? hash string-hash) (and (or standard? (eq? same? string=?)) 'strings))
                         ((eq? hash symbol-hash) (and (or standard? (eq? same? symbol=?)) 'symbols))
                         (else #f))))
        (empty-table who (or (and keys identity) 'equal?) keys hash same? weakness capacity)))

    (define-syntax define-generic-constructor
      (syntax-rules ()
        ((_ name weakness)
         (define name
           (case-lambda
             ((hash same?) (name hash same? 0))
             ((hash same? capacity) (generic-table 'name hash same? weakness capacity)))))))

    (define-generic-constructor make-hashtable #f)
    (define-generic-constructor make-weak-hashtable 'weak)
    (define-generic-constructor make-ephemeron-hashtable 'ephemeron)

    (define (table-like table store mutable?)
      (new-hashtable store (direct-keys table) (hash-function table) (equivalence table) mutable?
                     (weakness table) 0 (collections) '()))

    (define hashtable-copy
      (case-lambda
        ((table) (hashtable-copy table #f))
        ((table mutable)
         (check-table 'hashtable-copy table)
         (let ((copy (table-like table (%table-copy (store table)) (and mutable #t))))
           (unless (direct-keys table)
             (vector-for-each (lambda (hash) (copy-chain! copy hash)) (%table-keys (store copy))))
           copy))))

    (define (hashtable-empty-copy table)
      (table-like table (%table-empty-copy (store table)) #t))

    ;;; Chains

    ;; As in the store, a number that is gone could be made again, and only `eq?` could tell.
    (define (new-cell table key value)
      (cond ((not (weakness table)) (cons key value))
            ((and (number? key) (not (hash-function table)) (eq? (equivalence table) eqv?))
             (cons key value))
            ((eq? (weakness table) 'weak) (weak-cons key value))
            (else (ephemeron-cons key value))))

    (define (lost? table key)
      (and (weakness table) (bwp-object? key)))

    (define-inline (hash-of who table key)
      (let ((function (hash-function table)))
        (if function
            (let ((hash (function key)))
              (if (or (fixnum? hash) (exact-integer? hash))
                  hash
                  (wrong-type who "an exact integer from the hash function" hash)))
            key)))

    (define-inline (chain-at table hash)
      (%table-ref (store table) hash '()))

    (define (set-chain! table hash chain)
      (if (null? chain)
          (%table-delete! (store table) hash)
          (%table-set! (store table) hash chain)))

    (define-inline (find-cell table hash key)
      (let ((same? (equivalence table)))
        (let loop ((chain (chain-at table hash)))
          (and (pair? chain)
               (let ((other (caar chain)))
                 (if (and (not (lost? table other)) (same? key other))
                     (car chain)
                     (loop (cdr chain))))))))

    ;; Without a hash function, each key is in the store, which drops the chains of those that die.
    (define (needs-sweeping? table)
      (and (weakness table) (hash-function table)))

    (define (add-to-count! table change)
      (set-chained-count! table (+ (chained-count table) change)))

    (define (note-new-cells! table hash count)
      (add-to-count! table count)
      (when (needs-sweeping? table)
        (set-recent-hashes! table (cons hash (recent-hashes table)))))

    ;; Gives a new table cells of its own, in place of those that it was copied with.
    (define (copy-chain! table hash)
      (let ((chain (map (lambda (cell) (new-cell table (car cell) (cdr cell)))
                        (remp (lambda (cell) (lost? table (car cell))) (chain-at table hash)))))
        (set-chain! table hash chain)
        (note-new-cells! table hash (length chain))))

    (define (sweep-chain! table hash)
      (define (broken? cell) (bwp-object? (car cell)))
      (let ((chain (chain-at table hash)))
        (when (exists broken? chain)
          (let ((kept (remp broken? chain)))
            (set-chain! table hash kept)
            (add-to-count! table (- (length kept) (length chain)))))))

    ;; Drops the broken cells. Only a major collection breaks any but the recent ones, so this does
    ;; no more work than the collector has done since the last time.
    (define (sweep! table)
      (define (sweep-at! hash) (sweep-chain! table hash))
      (when (and (needs-sweeping? table) (< (swept-at table) (collections)))
        (let ((before (swept-at table)) (recent (recent-hashes table)))
          (set-swept-at! table (collections))
          (set-recent-hashes! table '())
          (if (< before (%last-major-collection))
              (vector-for-each sweep-at! (%table-keys (store table)))
              (for-each sweep-at! recent)))))

    ;; The cell of `key`, which is added with `value` if there is none. Another thread may add it
    ;; while this one is in the table's equivalence, and then the search starts again.
    (define (chained-cell who table key value)
      (let ((hash (hash-of who table key)))
        (let search ()
          (let ((before (chain-at table hash)))
            (cond ((find-cell table hash key))
                  ((not (eq? before (chain-at table hash))) (search))
                  (else (add-cell! table hash (new-cell table key value))))))))

    (define (add-cell! table hash cell)
      (when (weakness table) (sweep! table))
      (set-chain! table hash (cons cell (chain-at table hash)))
      (note-new-cells! table hash 1)
      cell)

    (define (chained-ref who table key default)
      (check-table who table)
      (let ((cell (find-cell table (hash-of who table key) key)))
        (if cell (cdr cell) default)))

    ;; The cell serves for the new value too, unless `update` has taken it out of the table.
    (define (chained-update! table key update default)
      (let* ((hash (hash-of 'hashtable-update! table key))
             (cell (find-cell table hash key))
             (value (update (if cell (cdr cell) default))))
        (set-cdr! (if (and cell (memq cell (chain-at table hash)))
                      cell
                      (chained-cell 'hashtable-update! table key value))
                  value)))

    (define (chained-delete! table key)
      (let* ((hash (hash-of 'hashtable-delete! table key))
             (cell (find-cell table hash key))
             (chain (chain-at table hash)))
        ;; The equivalence may have deleted the cell that it accepted.
        (when (and cell (memq cell chain))
          (set-chain! table hash (remq cell chain))
          (add-to-count! table -1))))

    ;; A vector of (view cell key value) for the first `most` cells. Each key is read once, so a
    ;; collection cannot come between seeing that it lives and using it.
    (define (chained-column table most view)
      (sweep! table)
      (let retry ((limit most))
        (let ((chains (%table-values (store table) limit)))
          (let loop ((chain '()) (next 0) (wanted most) (found '()))
            (cond ((= wanted 0) (list->vector (reverse found)))
                  ((pair? chain)
                   (let* ((cell (car chain)) (key (car cell)))
                     (if (lost? table key)
                         (loop (cdr chain) next wanted found)
                         (loop (cdr chain) next (- wanted 1)
                               (cons (view cell key (cdr cell)) found)))))
                  ((< next (vector-length chains))
                   (loop (vector-ref chains next) (+ next 1) wanted found))
                  ;; Cells have broken since the sweep, and there may be more chains.
                  ((= next limit) (retry (* 2 limit)))
                  (else (loop '() next 0 found)))))))

    ;;; Cells

    (define (give-cells! who table)
      (when (direct-keys table)
        (let* ((keys (%table-keys (store table)))
               (contents (%table-values (store table))))
          (%table-clear! (store table) (vector-length keys))
          (set-direct-keys! table #f)
          (vector-for-each (lambda (key value) (chained-cell who table key value)) keys contents))))

    (define (hashtable-cell table key default)
      (check-mutable 'hashtable-cell table)
      (give-cells! 'hashtable-cell table)
      (chained-cell 'hashtable-cell table key default))

    ;;; Entries

    ;; A table of strings or symbols leaves any other key to its hash function, which refuses it.
    (define-inline (direct? table key)
      (let ((keys (direct-keys table)))
        (or (eq? keys #t)
            (and keys (if (eq? keys 'strings) (string? key) (symbol? key))))))

    (define-inline (fetch who table key default)
      (if (and (hashtable? table) (direct? table key))
          (%table-ref (store table) key default)
          (chained-ref who table key default)))

    (define-inline (put! who table key value)
      (if (direct? table key)
          (%table-set! (store table) key value)
          (set-cdr! (chained-cell who table key value) value)))

    (define (hashtable-ref table key default)
      (fetch 'hashtable-ref table key default))

    ;; No program can get hold of it, so it is no entry's value.
    (define absent (list 'absent))

    (define (hashtable-contains? table key)
      (not (eq? (fetch 'hashtable-contains? table key absent) absent)))

    (define (hashtable-set! table key value)
      (check-mutable 'hashtable-set! table)
      (put! 'hashtable-set! table key value))

    ;; It searches twice, because `update` may change the table.
    (define (hashtable-update! table key update default)
      (check-mutable 'hashtable-update! table)
      (check-procedure 'hashtable-update! update)
      (if (direct? table key)
          (put! 'hashtable-update! table key (update (%table-ref (store table) key default)))
          (chained-update! table key update default)))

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
         (%table-clear! (store table) (checked-size 'hashtable-clear! capacity))
         (set-chained-count! table 0))))

    (define (hashtable-size table)
      (check-table 'hashtable-size table)
      (cond ((or (direct-keys table) (not (hash-function table))) (%table-count (store table)))
            (else (sweep! table)
                  (chained-count table))))

    ;; Each of these lists every entry, or at most as many as it is asked for.
    (define-syntax define-listing
      (syntax-rules ()
        ((_ (name table most) first rest ...)
         (define name
           (case-lambda
             ((table) (name table #xffffffffff))
             ((table size)
              (check-table 'name table)
              (let ((most (checked-size 'name size))) first rest ...)))))))

    (define-listing (hashtable-keys table most)
      (if (direct-keys table)
          (%table-keys (store table) most)
          (chained-column table most (lambda (cell key value) key))))

    (define-listing (hashtable-values table most)
      (if (direct-keys table)
          (%table-values (store table) most)
          (chained-column table most (lambda (cell key value) value))))

    (define-listing (hashtable-cells table most)
      (give-cells! 'hashtable-cells table)
      (chained-column table most (lambda (cell key value) cell)))

    ;; The keys come first, and so no entry is lost before the values are listed.
    (define-listing (hashtable-entries table most)
      (let ((keys (hashtable-keys table most)))
        (values keys (hashtable-values table most))))

    (define (hashtable-equivalence-function table)
      (check-table 'hashtable-equivalence-function table)
      (equivalence table))

    (define (hashtable-hash-function table)
      (check-table 'hashtable-hash-function table)
      (hash-function table))

    (define (hashtable-mutable? table)
      (check-table 'hashtable-mutable? table)
      (mutable? table))

    (define (hashtable-weak? table)
      (check-table 'hashtable-weak? table)
      (eq? (weakness table) 'weak))

    (define (hashtable-ephemeron? table)
      (check-table 'hashtable-ephemeron? table)
      (eq? (weakness table) 'ephemeron))))
