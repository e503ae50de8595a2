;;; What a set of characters is, and whether it has a character. Sets never change.
;;;
;;; The members are in a *trie* of the runtime's, which shares most of itself with the sets that it
;;; was made from. Equal sets have `equal?` tries, and the empty one is #f.

(define-library (cargo-scheme srfi-14 char-sets)
  (export char-set? trie->char-set class->char-set trie-of has? char-set-type)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    ;; `members` is the trie, or the name of a Unicode class until its trie is needed.
    (define-record-type char-set
      (set-of members)
      char-set?
      (members members set-members!))

    ;; For the reader of SREs, which is in Rust and reads `members` itself.
    (define (char-set-type) (%record-type-of (set-of #f)))

    (define (trie->char-set trie) (set-of trie))
    (define (class->char-set class) (set-of class))

    (define (trie-of who set)
      (unless (char-set? set) (wrong-type who "a char-set" set))
      (when (symbol? (members set))
        (set-members! set (%class-trie (members set))))
      (members set))

    (define (has? set c)
      (let ((members (members set)))
        (if (symbol? members)
            (%in-class? members c)
            (%trie-contains? members (char->integer c)))))))
