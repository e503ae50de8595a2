(library (rnrs bytevectors (6))
  (export bytevector->u8-list bytevector-copy bytevector-fill! bytevector-length bytevector-u8-ref
          bytevector-u8-set! bytevector=? bytevector? make-bytevector string->utf8
          u8-list->bytevector utf8->string
          (rename (r6rs:bytevector-copy! bytevector-copy!)))
  (import (cargo-scheme primitives)))
