;;; The condition types of R6RS's three libraries of input and output.

(define-library (cargo-scheme r6rs io-conditions)
  (export &i/o make-i/o-error i/o-error?
          &i/o-read make-i/o-read-error i/o-read-error?
          &i/o-write make-i/o-write-error i/o-write-error?
          &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error?
          i/o-error-position
          &i/o-filename make-i/o-filename-error i/o-filename-error? i/o-error-filename
          &i/o-file-protection make-i/o-file-protection-error i/o-file-protection-error?
          &i/o-file-is-read-only make-i/o-file-is-read-only-error i/o-file-is-read-only-error?
          &i/o-file-already-exists make-i/o-file-already-exists-error
          i/o-file-already-exists-error?
          &i/o-file-does-not-exist make-i/o-file-does-not-exist-error
          i/o-file-does-not-exist-error?
          &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port
          &i/o-decoding make-i/o-decoding-error i/o-decoding-error?
          &i/o-encoding make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char)
  (import (only (cargo-scheme r6rs conditions) define-standard-condition))
  (begin
    (define-standard-condition &i/o (make-i/o-error) i/o-error?)
    (define-standard-condition &i/o-read (make-i/o-read-error) i/o-read-error?)
    (define-standard-condition &i/o-write (make-i/o-write-error) i/o-write-error?)
    (define-standard-condition &i/o-filename (make-i/o-filename-error filename) i/o-filename-error?
      (i/o-error-filename 0))
    (define-standard-condition &i/o-file-protection (make-i/o-file-protection-error filename)
      i/o-file-protection-error?)
    (define-standard-condition &i/o-file-already-exists
      (make-i/o-file-already-exists-error filename) i/o-file-already-exists-error?)
    (define-standard-condition &i/o-file-does-not-exist
      (make-i/o-file-does-not-exist-error filename) i/o-file-does-not-exist-error?)
    (define-standard-condition &i/o-file-is-read-only (make-i/o-file-is-read-only-error filename)
      i/o-file-is-read-only-error?)
    (define-standard-condition &i/o-invalid-position (make-i/o-invalid-position-error position)
      i/o-invalid-position-error?
      (i/o-error-position 0))
    (define-standard-condition &i/o-port (make-i/o-port-error port) i/o-port-error?
      (i/o-error-port 0))
    (define-standard-condition &i/o-decoding (make-i/o-decoding-error port) i/o-decoding-error?)
    (define-standard-condition &i/o-encoding (make-i/o-encoding-error port char)
      i/o-encoding-error?
      (i/o-encoding-error-char 1))))
