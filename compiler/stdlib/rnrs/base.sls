(library (rnrs base (6))
  (export * + - ... < <= = => > >= _ abs acos and angle append apply asin assert assertion-violation
          atan begin boolean=? boolean? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr
          cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar
          cdaddr cddaar cddadr cdddar cddddr call-with-current-continuation call-with-values call/cc
          car case cdr ceiling char->integer char=? char<? char>? char<=? char>=? char? complex?
          cond cons cos define define-syntax denominator div div-and-mod div0 div0-and-mod0
          dynamic-wind else eq? equal? eqv? even? exact exact-integer-sqrt exact? exp expt finite?
          floor for-each gcd identifier-syntax if imag-part inexact inexact? infinite? integer->char
          integer-valued? integer? lambda lcm length let let* let*-values let-values letrec letrec*
          list list->string list->vector list-ref list-tail list? log magnitude make-polar
          make-rectangular make-string make-vector map max min mod mod0 nan? negative? not null?
          number->string number? numerator odd? or pair? positive? procedure? quasiquote quote
          rational-valued? rational? rationalize real-part real-valued? real? reverse round set! sin
          sqrt string string->list string->number string->symbol string-append string-copy
          string-for-each string-length string-ref string=? string<? string>? string<=? string>=?
          string? substring symbol->string symbol=? symbol? syntax-rules tan truncate unquote
          unquote-splicing values vector vector->list vector-fill! vector-for-each vector-length
          vector-map vector-ref vector-set! vector? zero? /
          (rename (r6rs:error error)
                  (r6rs:let-syntax let-syntax)
                  (r6rs:letrec-syntax letrec-syntax)))
  (import (cargo-scheme primitives)
          (cargo-scheme control)
          (cargo-scheme lists)
          (cargo-scheme sequences)
          (cargo-scheme r6rs syntax)))
