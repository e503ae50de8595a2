;;; SRFI 1: lists. It is in parts, so that a program compiles only those that it uses.

(define-library (cargo-scheme srfi 1)
  (export
   ;; Constructors
   cons list xcons cons* make-list list-tabulate list-copy circular-list iota
   ;; Predicates
   pair? null? (rename list? proper-list?) circular-list? dotted-list? not-pair? null-list? list=
   ;; Selectors
   car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
   caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
   cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
   list-ref first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
   take drop take-right drop-right take! drop-right! split-at split-at! last last-pair
   ;; Whole lists
   length length+ append concatenate reverse append! concatenate! reverse!
   append-reverse append-reverse! zip unzip1 unzip2 unzip3 unzip4 unzip5 count
   ;; Folds and maps
   fold unfold pair-fold reduce fold-right unfold-right pair-fold-right reduce-right
   map for-each append-map append-map! map! pair-for-each filter-map (rename map map-in-order)
   ;; Filters
   filter partition remove filter! partition! remove!
   delete delete! delete-duplicates delete-duplicates!
   ;; Searches
   member memq memv find find-tail any every list-index
   take-while drop-while take-while! span break span! break!
   ;; Association lists
   assoc assq assv alist-cons alist-copy alist-delete alist-delete!
   ;; Sets
   lset<= lset= lset-adjoin lset-union lset-union! lset-intersection lset-intersection!
   lset-difference lset-difference! lset-xor lset-xor!
   lset-diff+intersection lset-diff+intersection!
   ;; Mutation
   set-car! set-cdr!)
  (import (scheme base)
          (scheme cxr)
          (only (rnrs lists) cons* filter find partition)
          (cargo-scheme srfi-1 filters)
          (cargo-scheme srfi-1 folds)
          (cargo-scheme srfi-1 searches)
          (cargo-scheme srfi-1 sets)
          (cargo-scheme srfi-1 structure)))
