;;; SRFI 146: hashmaps, which are mappings in no order.

(define-library (cargo-scheme srfi 146 hash)
  (export hashmap hashmap-unfold hashmap? hashmap-contains? hashmap-empty? hashmap-disjoint?
          hashmap-ref hashmap-ref/default hashmap-key-comparator
          hashmap-adjoin hashmap-adjoin! hashmap-set hashmap-set! hashmap-replace hashmap-replace!
          hashmap-delete hashmap-delete! hashmap-delete-all hashmap-delete-all!
          hashmap-intern hashmap-intern! hashmap-update hashmap-update!
          hashmap-update/default hashmap-update!/default hashmap-pop hashmap-pop!
          hashmap-search hashmap-search!
          hashmap-size hashmap-find hashmap-count hashmap-any? hashmap-every?
          hashmap-keys hashmap-values hashmap-entries
          hashmap-map hashmap-map->list hashmap-for-each hashmap-fold
          hashmap-filter hashmap-filter! hashmap-remove hashmap-remove!
          hashmap-partition hashmap-partition!
          hashmap-copy hashmap->alist alist->hashmap alist->hashmap!
          hashmap=? hashmap<? hashmap>? hashmap<=? hashmap>=?
          hashmap-union hashmap-intersection hashmap-difference hashmap-xor
          hashmap-union! hashmap-intersection! hashmap-difference! hashmap-xor!
          comparator? make-hashmap-comparator hashmap-comparator)
  (import (scheme base)
          (srfi 128)
          (only (cargo-scheme primitives) assertion-violation)
          (cargo-scheme checks)
          (cargo-scheme srfi-146 dictionaries)
          (cargo-scheme srfi-146 variants))
  (begin
    (define (hashmap? x)
      (and (dictionary? x) (not (ordered? x))))

    (define (checked who x)
      (if (hashmap? x) x (wrong-type who "a hashmap" x)))

    (define (empty who comparator)
      (empty-hashed who comparator))

    (define-syntax define-shared
      (syntax-rules ()
        ((_ (other name) . rest) (define-each (name) . rest))
        ((_ (other other! name name!) . rest) (define-each (name name!) . rest)))))
  (include "shared.scm")
  (begin
    (define (make-hashmap-comparator comparator)
      (let* ((who 'make-hashmap-comparator)
             (same? (mapping-equality who comparator)))
        (make-comparator hashmap? same? #f (mapping-hash who comparator))))

    (define hashmap-comparator (make-hashmap-comparator (make-default-comparator)))

    (comparator-register-default! hashmap-comparator)))
