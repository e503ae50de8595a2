(define-library (portable)
  (export (rename define-record-type define-r7rs-record) make-parameter parameterize
          + - round fixnum? fx+ fx- fx* fx<? fx=? fxand fxxor)
  (import (scheme base) (rnrs arithmetic fixnums)))
