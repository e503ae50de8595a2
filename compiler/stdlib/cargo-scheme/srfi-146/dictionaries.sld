;;; Persistent dictionaries of entries (key . value), kept in a tree or a hash trie. They are the
;;; mappings and hashmaps of SRFI 146, and what the sets and bags of SRFI 113 hold.
;;;
;;; Entries never change, so no program may be given one. A `change` is a procedure that takes an
;;; entry and returns the one to have in its place. Either may be #f, for none.

(define-library (cargo-scheme srfi-146 dictionaries)
  (export dictionary? ordered? dictionary-comparator dictionary-size root with-root
          key-equality key-order empty-ordered empty-hashed hash-function-for
          check-comparator check-key
          look-up alter adjoin-entries fold-entries find-entry sift
          conformed merge union intersection difference xor disjoint? included? hash-entries)
  (import (except (cargo-scheme primitives) define-record-type)
          (cargo-scheme checks)
          (cargo-scheme r6rs record-syntax)
          (only (srfi 128)
                comparator? comparator-ordered? comparator-hashable? comparator-type-test-predicate
                comparator-equality-predicate comparator-ordering-predicate
                comparator-hash-function)
          (cargo-scheme srfi-128 default-order)
          (cargo-scheme srfi-146 trees)
          (cargo-scheme srfi-146 tries))
  (begin
    ;; What a comparator says of keys. A tree has `ordering` and `compare`, and a trie `hash`.
    (define-record-type rules
      (sealed #t)
      (fields comparator type-test equality ordering compare hash))

    ;; It is opaque, so that it prints without its tree.
    (define-record-type (mapping make-dictionary dictionary?)
      (sealed #t)
      (opaque #t)
      (fields (immutable rules rules-of) (immutable root root)))

    (define (dictionary-comparator d) (rules-comparator (rules-of d)))
    (define (key-equality d) (rules-equality (rules-of d)))
    (define (key-order d) (rules-compare (rules-of d)))

    (define (ordered? d)
      (and (key-order d) #t))

    (define (with-root d new)
      (if (eq? new (root d)) d (make-dictionary (rules-of d) new)))

    ;;; Comparators

    (define (check-comparator who x)
      (unless (comparator? x) (wrong-type who "a comparator" x)))

    (define (empty-dictionary comparator less? compare hash)
      (make-dictionary (make-rules comparator
                                   (comparator-type-test-predicate comparator)
                                   (comparator-equality-predicate comparator)
                                   less? compare hash)
                       #f))

    (define (empty-ordered who comparator)
      (unless (and (comparator? comparator) (comparator-ordered? comparator))
        (wrong-type who "a comparator with an ordering" comparator))
      (let ((less? (comparator-ordering-predicate comparator))
            (same? (comparator-equality-predicate comparator)))
        (empty-dictionary comparator
                          less?
                          (if (and (eq? less? default<?) (eq? same? default=?))
                              default-compare
                              (lambda (a b) (cond ((less? a b) -1) ((same? a b) 0) (else 1))))
                          #f)))

    ;; Or #f. Keys that only their identity tells apart would collide if hashed by their contents.
    (define (hash-function-for comparator)
      (let ((same? (comparator-equality-predicate comparator)))
        (cond ((or (eq? same? eq?) (eq? same? eqv?)) identity-hash)
              ((comparator-hashable? comparator) (comparator-hash-function comparator))
              ((eq? same? equal?) equal-hash)
              ((eq? same? string=?) string-hash)
              ((eq? same? string-ci=?) string-ci-hash)
              (else #f))))

    (define (empty-hashed who comparator)
      (empty-dictionary comparator #f #f
                        (or (and (comparator? comparator) (hash-function-for comparator))
                            (wrong-type who "a comparator with a hash function" comparator))))

    (define (check-key who d key)
      (unless ((rules-type-test (rules-of d)) key)
        (wrong-type who "an object of the comparator's type" key)))

    (define hash-mask #xffffffffffff)

    (define (checked-hash who hash)
      (cond ((fixnum? hash) (fxand hash hash-mask))
            ((exact-integer? hash) (modulo hash hash-mask))
            (else (wrong-type who "an exact integer from the hash function" hash))))

    (define (hash-of who d key)
      (checked-hash who ((rules-hash (rules-of d)) key)))

    ;;; One key

    ;; The entry of `key`, or #f.
    (define (look-up who d key)
      (if (ordered? d)
          (tree-entry (root d) (key-order d) key)
          (trie-entry (root d) (hash-of who d key) (key-equality d) key)))

    ;; It calls `change` once, on the entry of `key`.
    (define (alter who d key change)
      (with-root d (if (ordered? d)
                       (tree-alter (root d) (key-order d) key change)
                       (trie-alter (root d) (hash-of who d key) (key-equality d) key change))))

    ;;; All entries, in rising order if there is one

    (define (dictionary-size d)
      (if (ordered? d) (tree-size (root d)) (trie-size (root d))))

    (define (fold-entries combine seed d)
      (if (ordered? d) (tree-fold combine seed (root d)) (trie-fold combine seed (root d))))

    (define (find-entry matches? d)
      (if (ordered? d) (tree-find matches? (root d)) (trie-find matches? (root d))))

    ;; It calls `change` on every entry.
    (define (sift change d)
      (with-root d (if (ordered? d) (tree-sift change (root d)) (trie-sift change (root d)))))

    (define (ascending? compare entries)
      (or (null? entries)
          (null? (cdr entries))
          (and (eq? (compare (caar entries) (caadr entries)) -1)
               (ascending? compare (cdr entries)))))

    ;; The first entry for a key stays. Keys that come in order make a tree in linear time.
    (define (adjoin-entries who d entries)
      (do ((rest entries (cdr rest))) ((null? rest))
        (check-key who d (caar rest)))
      (if (and (ordered? d) (ascending? (key-order d) entries))
          (union d (with-root d (ascending->tree entries)))
          (do ((rest entries (cdr rest))
               (d d (alter who d (caar rest) (lambda (old) (or old (car rest))))))
              ((null? rest) d))))

    ;; A hash that the order of the entries does not affect. It leaves out keys or values that have
    ;; no hash function. Each term is squared, or the sum would not tell which value a key has.
    (define (hash-entries who d value-hash)
      (let ((key-hash (hash-function-for (dictionary-comparator d))))
        (define (part hash x)
          (if hash (checked-hash who (hash x)) 0))
        (define (add entry sum)
          (let ((term (modulo (combine-hashes (combine-hashes 0 (part key-hash (car entry)))
                                              (part value-hash (cdr entry)))
                              term-bound)))
            (modulo (+ sum (* term term)) hash-bound)))
        (fold-entries add 0 d)))

    ;; A prime whose square is a fixnum.
    (define term-bound 268435399)

    ;;; Two dictionaries

    ;; `other`, laid out by the rules of `d`, as the procedures below need it to be.
    (define (conformed who d other)
      (let ((a (rules-of d)) (b (rules-of other)))
        (if (and (eq? (rules-equality a) (rules-equality b))
                 (eq? (rules-ordering a) (rules-ordering b))
                 (eq? (rules-hash a) (rules-hash b)))
            other
            (adjoin-entries who (with-root d #f) (reverse (fold-entries cons '() other))))))

    ;; `both` takes the two entries of a shared key, and returns an entry or #f. The flags say
    ;; whether to keep the entries whose keys only `a` has, and those that only `b` has.
    (define (merge a b both keep-a? keep-b?)
      (with-root a (if (ordered? a)
                       (tree-merge (root a) (root b) (key-order a) both keep-a? keep-b?)
                       (trie-merge (root a) (root b) (key-equality a) both keep-a? keep-b?))))

    (define (former a b) a)
    (define (neither a b) #f)

    (define (union a b) (merge a b former #t #t))
    (define (intersection a b) (merge a b former #f #f))
    (define (difference a b) (merge a b neither #t #f))
    (define (xor a b) (merge a b neither #t #t))

    (define (disjoint? who a b)
      (if (> (dictionary-size a) (dictionary-size b))
          (disjoint? who b a)
          (not (find-entry (lambda (entry) (look-up who b (car entry))) a))))

    ;; Whether `b` has each key of `a`, and `fits?` accepts the two values.
    (define (included? who fits? a b)
      (define (missing? entry)
        (let ((other (look-up who b (car entry))))
          (not (and other (fits? (cdr entry) (cdr other))))))
      (and (<= (dictionary-size a) (dictionary-size b))
           (not (find-entry missing? a))))))
