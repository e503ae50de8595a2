;;; What a set of characters is, and whether it has a character. Sets never change.
;;;
;;; The *edges* of a set are a vector of rising code points. In turn they begin a range of members,
;;; and are the first past it. Equal sets have equal edges.

(define-library (cargo-scheme srfi-14 char-sets)
  (export char-set? edges->char-set class->char-set edges-of has?)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    ;; `members` is the edges, or the name of a Unicode class until its edges are needed.
    (define-record-type char-set
      (set-of members)
      char-set?
      (members members set-members!))

    (define (edges->char-set edges) (set-of edges))
    (define (class->char-set class) (set-of class))

    (define (edges-of who set)
      (unless (char-set? set) (wrong-type who "a char-set" set))
      (when (symbol? (members set))
        (set-members! set (%class-edges (members set))))
      (members set))

    (define (has? set c)
      (let ((members (members set)))
        (if (vector? members)
            (fxodd? (%edges-up-to members (char->integer c)))
            (%in-class? members c))))))
