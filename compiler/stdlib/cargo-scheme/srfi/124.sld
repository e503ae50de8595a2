;;; SRFI 124: ephemerons.

(define-library (cargo-scheme srfi 124)
  (export make-ephemeron ephemeron? ephemeron-broken? ephemeron-key ephemeron-datum
          reference-barrier)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    ;; The record keeps an ephemeron from being a pair, and from being changed.
    (define-record-type ephemeron
      (new-ephemeron pair)
      ephemeron?
      (pair stored-pair))

    (define (pair-of who x)
      (if (ephemeron? x) (stored-pair x) (wrong-type who "an ephemeron" x)))

    (define (make-ephemeron key datum)
      (new-ephemeron (ephemeron-cons key datum)))

    (define (ephemeron-broken? ephemeron)
      (bwp-object? (car (pair-of 'ephemeron-broken? ephemeron))))

    (define (unless-broken part)
      (and (not (bwp-object? part)) part))

    (define (ephemeron-key ephemeron)
      (unless-broken (car (pair-of 'ephemeron-key ephemeron))))

    (define (ephemeron-datum ephemeron)
      (unless-broken (cdr (pair-of 'ephemeron-datum ephemeron))))

    (define barrier (list #f))

    ;; The optimiser neither drops nor moves a store, so the key lives until here.
    (define (reference-barrier key)
      (set-car! barrier key)
      (set-car! barrier #f)
      #t)))
