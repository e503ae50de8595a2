(define-library (portable)
  (export (rename define-record-type define-r7rs-record) make-parameter parameterize
          + - * / round fixnum? fx+ fx- fx* fx<? fx=? fxand fxxor
          eqv? equal? memv member assv assoc case make-eqv-hashtable equal-hash letrec)
  (import (only (scheme base) define-record-type make-parameter parameterize)
          (except (rnrs) define-record-type)))
