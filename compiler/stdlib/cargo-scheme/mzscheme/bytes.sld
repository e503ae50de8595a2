;;; Byte strings, which are bytevectors.

(define-library (cargo-scheme mzscheme bytes)
  (export (rename bytevector bytes) (rename bytevector? bytes?)
          (rename bytevector-length bytes-length)
          (rename bytevector-u8-ref bytes-ref) (rename bytevector-u8-set! bytes-set!)
          (rename bytevector-copy bytes-copy) (rename bytevector-copy subbytes)
          (rename bytevector-copy! bytes-copy!) (rename bytevector-fill! bytes-fill!)
          (rename bytevector-append bytes-append) (rename bytevector=? bytes=?)
          (rename bytevector->u8-list bytes->list) (rename u8-list->bytevector list->bytes)
          (rename bytevector-copy bytes->immutable-bytes)
          make-bytes byte? bytes->string/utf-8 string->bytes/utf-8 string-utf-8-length
          (rename read-u8 read-byte) (rename peek-u8 peek-byte) (rename write-u8 write-byte)
          (rename read-bytevector read-bytes) (rename read-bytevector! read-bytes!) write-bytes
          (rename open-input-bytevector open-input-bytes)
          (rename open-output-bytevector open-output-bytes)
          (rename get-output-bytevector get-output-bytes))
  (import (cargo-scheme primitives)
          (cargo-scheme optionals)
          (only (cargo-scheme ports) current-output-port))
  (begin
    (define/optional (make-bytes count (fill 0)) (make-bytevector count fill))

    (define (byte? x) (and (fixnum? x) (<= 0 x 255)))

    (define/optional (bytes->string/utf-8 bytes (replacement #f) (start 0)
                                          (end (bytevector-length bytes)))
      (utf8->string bytes start end))

    (define/optional (string->bytes/utf-8 text (replacement #f) (range text start end))
      (string->utf8 text start end))

    (define/optional (string-utf-8-length text (range text start end))
      (bytevector-length (string->utf8 text start end)))

    (define/optional (write-bytes bytes (port (current-output-port)) (start 0)
                                  (end (bytevector-length bytes)))
      (write-bytevector bytes port start end)
      (- end start))))
