;;; Persistent hash tries of entries (key . value). A trie is one of
;;;   #f, which is empty;
;;;   a leaf (hash entry ...), of the entries whose keys have that hash;
;;;   a branch: a vector of 16 tries, chosen by four bits of the hash, and then their total size.
;;; A branch has at least two leaves below it.
;;;
;;; A hash is a fixnum that is not negative. The dictionaries library says what the procedures do.

(define-library (cargo-scheme srfi-146 tries)
  (export trie-size trie-entry trie-alter trie-fold trie-find trie-sift trie-merge)
  (import (cargo-scheme primitives))
  (begin
    (define width 16)

    (define (digit hash shift)
      (fxand (fxsra hash shift) 15))

    (define (deeper shift)
      (fx+ shift 4))

    (define (trie-size trie)
      (cond ((vector? trie) (vector-ref trie width))
            (trie (length (cdr trie)))
            (else 0)))

    ;;; Leaves

    (define (make-leaf hash entries)
      (and (pair? entries) (cons hash entries)))

    (define (adjoin entry entries)
      (if entry (cons entry entries) entries))

    (define (entry-among entries same? key)
      (and (pair? entries)
           (if (same? key (caar entries)) (car entries) (entry-among (cdr entries) same? key))))

    (define (sift-entries change entries)
      (if (null? entries)
          '()
          (let ((entry (change (car entries))))
            (adjoin entry (sift-entries change (cdr entries))))))

    (define (alter-leaf leaf same? key change)
      (let* ((old (entry-among (cdr leaf) same? key))
             (new (change old)))
        (cond ((eq? new old) leaf)
              (old (make-leaf (car leaf)
                              (sift-entries (lambda (entry) (if (eq? entry old) new entry))
                                            (cdr leaf))))
              (else (cons (car leaf) (cons new (cdr leaf)))))))

    (define (merge-entries as bs same? both keep-a? keep-b?)
      (define (from-a entry)
        (let ((other (entry-among bs same? (car entry))))
          (if other (both entry other) (and keep-a? entry))))
      (define (from-b entry)
        (and (not (entry-among as same? (car entry))) entry))
      (append (sift-entries from-a as) (if keep-b? (sift-entries from-b bs) '())))

    ;;; Branches

    ;; A branch with no more than one leaf gives way to it.
    (define (pruned branch)
      (let loop ((index 0))
        (and (fx<? index width)
             (let ((child (vector-ref branch index)))
               (cond ((not child) (loop (fx+ index 1)))
                     ((and (pair? child) (fx=? (trie-size child) (trie-size branch))) child)
                     (else branch))))))

    ;; The vector is made last, so a continuation may return into `child-at` again.
    (define (make-branch child-at)
      (let loop ((index (fx- width 1)) (children '()) (size 0))
        (if (fx<? index 0)
            (let ((branch (make-vector (fx+ width 1) size)))
              (do ((index 0 (fx+ index 1)) (children children (cdr children)))
                  ((null? children) (pruned branch))
                (vector-set! branch index (car children))))
            (let ((child (child-at index)))
              (loop (fx- index 1) (cons child children) (fx+ size (trie-size child)))))))

    (define (with-child branch index child)
      (let ((copy (vector-copy branch))
            (growth (fx- (trie-size child) (trie-size (vector-ref branch index)))))
        (vector-set! copy index child)
        (vector-set! copy width (fx+ (trie-size branch) growth))
        (if (and (fx<? growth 0) (not (vector? child))) (pruned copy) copy)))

    ;; The branch of two leaves whose hashes differ.
    (define (fork a b shift)
      (let ((branch (make-vector (fx+ width 1) #f))
            (a-index (digit (car a) shift))
            (b-index (digit (car b) shift)))
        (vector-set! branch width (fx+ (trie-size a) (trie-size b)))
        (vector-set! branch a-index a)
        (vector-set! branch b-index (if (fx=? a-index b-index) (fork a b (deeper shift)) b))
        branch))

    ;;; Tries

    (define (trie-entry trie hash same? key)
      (let loop ((trie trie) (shift 0))
        (if (vector? trie)
            (loop (vector-ref trie (digit hash shift)) (deeper shift))
            (and trie (fx=? (car trie) hash) (entry-among (cdr trie) same? key)))))

    (define (trie-alter trie hash same? key change)
      (let alter ((trie trie) (shift 0))
        (cond ((vector? trie)
               (let* ((index (digit hash shift))
                      (old (vector-ref trie index))
                      (new (alter old (deeper shift))))
                 (if (eq? new old) trie (with-child trie index new))))
              ((and trie (fx=? (car trie) hash)) (alter-leaf trie same? key change))
              (else (let ((entry (change #f)))
                      (cond ((not entry) trie)
                            (trie (fork trie (list hash entry) shift))
                            (else (list hash entry))))))))

    (define (trie-fold combine state trie)
      (if (vector? trie)
          (do ((index 0 (fx+ index 1))
               (state state (let ((child (vector-ref trie index)))
                              (if child (trie-fold combine state child) state))))
              ((fx=? index width) state))
          (do ((entries (if trie (cdr trie) '()) (cdr entries))
               (state state (combine (car entries) state)))
              ((null? entries) state))))

    (define (trie-find matches? trie)
      (if (vector? trie)
          (let loop ((index 0))
            (and (fx<? index width)
                 (or (trie-find matches? (vector-ref trie index)) (loop (fx+ index 1)))))
          (let loop ((entries (if trie (cdr trie) '())))
            (and (pair? entries)
                 (if (matches? (car entries)) (car entries) (loop (cdr entries)))))))

    (define (trie-sift change trie)
      (if (vector? trie)
          (make-branch (lambda (index) (trie-sift change (vector-ref trie index))))
          (and trie (make-leaf (car trie) (sift-entries change (cdr trie))))))

    (define (trie-merge a b same? both keep-a? keep-b?)
      ;; A leaf serves as a branch whose one child is itself.
      (define (child trie index shift)
        (if (vector? trie)
            (vector-ref trie index)
            (and (fx=? (digit (car trie) shift) index) trie)))
      (let merge ((a a) (b b) (shift 0))
        (cond ((not a) (and keep-b? b))
              ((not b) (and keep-a? a))
              ((and (pair? a) (pair? b) (fx=? (car a) (car b)))
               (make-leaf (car a) (merge-entries (cdr a) (cdr b) same? both keep-a? keep-b?)))
              (else (make-branch
                     (lambda (index)
                       (merge (child a index shift) (child b index shift) (deeper shift))))))))))
