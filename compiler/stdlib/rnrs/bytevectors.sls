(library (rnrs bytevectors (6))
  (export bytevector->u8-list bytevector-copy bytevector-fill! bytevector-length bytevector-u8-ref
          bytevector-u8-set! bytevector=? bytevector? make-bytevector string->utf8
          u8-list->bytevector utf8->string
          endianness native-endianness bytevector-u16-ref bytevector-u16-set! bytevector-s16-ref
          bytevector-s16-set! bytevector-u32-ref bytevector-u32-set! bytevector-s32-ref
          bytevector-s32-set! bytevector-u64-ref bytevector-u64-set! bytevector-s64-ref
          bytevector-s64-set! bytevector-ieee-single-ref bytevector-ieee-single-set!
          bytevector-ieee-double-ref bytevector-ieee-double-set! bytevector-uint-ref
          bytevector-uint-set! bytevector->uint-list uint-list->bytevector bytevector-sint-ref
          bytevector-sint-set! bytevector->sint-list sint-list->bytevector string->utf16
          utf16->string string->utf32 utf32->string bytevector-s8-ref bytevector-s8-set!
          bytevector-u16-native-ref bytevector-u16-native-set! bytevector-s16-native-ref
          bytevector-s16-native-set! bytevector-u32-native-ref bytevector-u32-native-set!
          bytevector-s32-native-ref bytevector-s32-native-set! bytevector-u64-native-ref
          bytevector-u64-native-set! bytevector-s64-native-ref bytevector-s64-native-set!
          bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!
          bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!
          (rename (r6rs:bytevector-copy! bytevector-copy!)))
  (import (cargo-scheme primitives))

  (define-syntax endianness
    (lambda (form)
      (syntax-case form ()
        ((_ name)
         (if (memq (syntax->datum #'name) '(big little))
             #''name
             (syntax-violation #f "an endianness is big or little" form #'name)))))))
