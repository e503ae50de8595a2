;;; Persistent weight-balanced trees of entries (key . value). The empty tree is #f.
;;;
;;; `compare` takes two keys to -1, 0 or 1. The dictionaries library says what the procedures that
;;; tries have too are to do.

(define-library (cargo-scheme srfi-146 trees)
  (export tree-size tree-entry tree-alter tree-fold tree-find tree-sift tree-merge
          tree-fold-right tree-first tree-last tree-before tree-after tree-split tree-join
          ascending->tree)
  (import (cargo-scheme primitives))
  (begin
    (define-record-type node
      (new-node size left entry right)
      node?
      (size node-size)
      (left left-of)
      (entry entry-of)
      (right right-of))

    (define (tree-size tree)
      (if tree (node-size tree) 0))

    (define (make-node left entry right)
      (new-node (fx+ (fx+ (tree-size left) (tree-size right)) 1) left entry right))

    ;;; Balance

    ;; A tree weighs one more than its size. Rotations keep the balance with the factors 3 and 2.
    (define (weight tree)
      (fx+ (tree-size tree) 1))

    (define (outweighs? tree other)
      (fx>? (weight tree) (fx* 3 (weight other))))

    (define (single-rotation? inner outer)
      (fx<? (weight inner) (fx* 2 (weight outer))))

    (define (rotate-left left entry right)
      (let ((inner (left-of right)) (outer (right-of right)))
        (if (single-rotation? inner outer)
            (make-node (make-node left entry inner) (entry-of right) outer)
            (make-node (make-node left entry (left-of inner))
                       (entry-of inner)
                       (make-node (right-of inner) (entry-of right) outer)))))

    (define (rotate-right left entry right)
      (let ((inner (right-of left)) (outer (left-of left)))
        (if (single-rotation? inner outer)
            (make-node outer (entry-of left) (make-node inner entry right))
            (make-node (make-node outer (entry-of left) (left-of inner))
                       (entry-of inner)
                       (make-node (right-of inner) entry right)))))

    ;; For sides that are at most one step out of balance.
    (define (balance left entry right)
      (cond ((outweighs? right left) (rotate-left left entry right))
            ((outweighs? left right) (rotate-right left entry right))
            (else (make-node left entry right))))

    ;; For sides of any sizes. `entry` may be #f.
    (define (tree-join left entry right)
      (cond ((not entry)
             (if (and left right)
                 (tree-join left (tree-first right) (without-first right))
                 (or left right)))
            ((outweighs? right left)
             (balance (tree-join left entry (left-of right)) (entry-of right) (right-of right)))
            ((outweighs? left right)
             (balance (left-of left) (entry-of left) (tree-join (right-of left) entry right)))
            (else (make-node left entry right))))

    (define (without-first tree)
      (if (left-of tree)
          (balance (without-first (left-of tree)) (entry-of tree) (right-of tree))
          (right-of tree)))

    ;; It shares `tree` if no part has changed.
    (define (rejoin tree left entry right)
      (if (and (eq? left (left-of tree)) (eq? entry (entry-of tree)) (eq? right (right-of tree)))
          tree
          (tree-join left entry right)))

    (define (ascending->tree entries)
      (let ((entries (list->vector entries)))
        (let build ((start 0) (end (vector-length entries)))
          (and (fx<? start end)
               (let ((middle (fxquotient (fx+ start end) 2)))
                 (make-node (build start middle)
                            (vector-ref entries middle)
                            (build (fx+ middle 1) end)))))))

    ;;; Searches, which give an entry or #f

    (define (tree-entry tree compare key)
      (and tree
           (case (compare key (car (entry-of tree)))
             ((-1) (tree-entry (left-of tree) compare key))
             ((1) (tree-entry (right-of tree) compare key))
             (else (entry-of tree)))))

    (define (tree-first tree)
      (and tree (if (left-of tree) (tree-first (left-of tree)) (entry-of tree))))

    (define (tree-last tree)
      (and tree (if (right-of tree) (tree-last (right-of tree)) (entry-of tree))))

    (define (tree-before tree compare key)
      (and tree
           (if (eq? (compare key (car (entry-of tree))) 1)
               (or (tree-before (right-of tree) compare key) (entry-of tree))
               (tree-before (left-of tree) compare key))))

    (define (tree-after tree compare key)
      (and tree
           (if (eq? (compare key (car (entry-of tree))) -1)
               (or (tree-after (left-of tree) compare key) (entry-of tree))
               (tree-after (right-of tree) compare key))))

    (define (tree-find matches? tree)
      (and tree
           (or (tree-find matches? (left-of tree))
               (if (matches? (entry-of tree))
                   (entry-of tree)
                   (tree-find matches? (right-of tree))))))

    ;;; Folds

    (define (tree-fold combine state tree)
      (if tree
          (tree-fold combine
                     (combine (entry-of tree) (tree-fold combine state (left-of tree)))
                     (right-of tree))
          state))

    (define (tree-fold-right combine state tree)
      (if tree
          (tree-fold-right combine
                           (combine (entry-of tree) (tree-fold-right combine state (right-of tree)))
                           (left-of tree))
          state))

    ;;; Changes

    (define (tree-alter tree compare key change)
      (if tree
          (let ((left (left-of tree)) (entry (entry-of tree)) (right (right-of tree)))
            (case (compare key (car entry))
              ((-1) (let ((new (tree-alter left compare key change)))
                      (if (eq? new left) tree (balance new entry right))))
              ((1) (let ((new (tree-alter right compare key change)))
                     (if (eq? new right) tree (balance left entry new))))
              (else (rejoin tree left (change entry) right))))
          (let ((entry (change #f)))
            (and entry (new-node 1 #f entry #f)))))

    (define (tree-sift change tree)
      (and tree
           (let* ((left (tree-sift change (left-of tree)))
                  (entry (change (entry-of tree))))
             (rejoin tree left entry (tree-sift change (right-of tree))))))

    ;; Returns the tree below `key`, its entry or #f, and the tree above it.
    (define (tree-split tree compare key)
      (if tree
          (let ((left (left-of tree)) (entry (entry-of tree)) (right (right-of tree)))
            (case (compare key (car entry))
              ((-1) (let-values (((below found above) (tree-split left compare key)))
                      (values below found (rejoin tree above entry right))))
              ((1) (let-values (((below found above) (tree-split right compare key)))
                     (values (rejoin tree left entry below) found above)))
              (else (values left entry right))))
          (values #f #f #f)))

    (define (tree-merge a b compare both keep-a? keep-b?)
      (let merge ((a a) (b b))
        (cond ((not a) (and keep-b? b))
              ((not b) (and keep-a? a))
              (else
               (let ((entry (entry-of a)))
                 (let-values (((below other above) (tree-split b compare (car entry))))
                   (rejoin a
                           (merge (left-of a) below)
                           (if other (both entry other) (and keep-a? entry))
                           (merge (right-of a) above))))))))))
