;;; SRFI 146: mappings, in the order of their keys.

(define-library (cargo-scheme srfi 146)
  (export mapping mapping-unfold mapping? mapping-contains? mapping-empty? mapping-disjoint?
          mapping-ref mapping-ref/default mapping-key-comparator
          mapping-adjoin mapping-adjoin! mapping-set mapping-set! mapping-replace mapping-replace!
          mapping-delete mapping-delete! mapping-delete-all mapping-delete-all!
          mapping-intern mapping-intern! mapping-update mapping-update!
          mapping-update/default mapping-update!/default mapping-pop mapping-pop!
          mapping-search mapping-search!
          mapping-size mapping-find mapping-count mapping-any? mapping-every?
          mapping-keys mapping-values mapping-entries
          mapping-map mapping-map->list mapping-for-each mapping-fold
          mapping-filter mapping-filter! mapping-remove mapping-remove!
          mapping-partition mapping-partition!
          mapping-copy mapping->alist alist->mapping alist->mapping!
          mapping=? mapping<? mapping>? mapping<=? mapping>=?
          mapping-union mapping-intersection mapping-difference mapping-xor
          mapping-union! mapping-intersection! mapping-difference! mapping-xor!
          mapping/ordered mapping-unfold/ordered alist->mapping/ordered alist->mapping/ordered!
          mapping-min-key mapping-max-key mapping-min-value mapping-max-value
          mapping-min-entry mapping-max-entry mapping-key-predecessor mapping-key-successor
          mapping-range= mapping-range< mapping-range> mapping-range<= mapping-range>=
          mapping-range=! mapping-range<! mapping-range>! mapping-range<=! mapping-range>=!
          mapping-split mapping-split! mapping-catenate mapping-catenate!
          mapping-map/monotone mapping-map/monotone! mapping-fold/reverse
          comparator? make-mapping-comparator mapping-comparator)
  (import (scheme base)
          (srfi 128)
          (only (cargo-scheme primitives) assertion-violation)
          (cargo-scheme checks)
          (cargo-scheme srfi-146 dictionaries)
          (cargo-scheme srfi-146 trees)
          (cargo-scheme srfi-146 variants))
  (begin
    (define (mapping? x)
      (and (dictionary? x) (ordered? x)))

    (define (checked who x)
      (if (mapping? x) x (wrong-type who "a mapping" x)))

    (define (empty who comparator)
      (empty-ordered who comparator))

    (define-syntax define-shared
      (syntax-rules ()
        ((_ (name other) . rest) (define-each (name) . rest))
        ((_ (name name! other other!) . rest) (define-each (name name!) . rest)))))
  (include "146/shared.scm" "146/ordered.scm"))
