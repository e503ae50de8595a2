;;; All of R7RS-small as one library.

(define-library (cargo-scheme scheme small)
  (export
   ;; (scheme base)
   * + - ... / <= < => = >= > _ abs and append apply assoc assq assv begin binary-port? boolean=?
   boolean? bytevector-append bytevector-copy! bytevector-copy bytevector-length bytevector-u8-ref
   bytevector-u8-set! bytevector? bytevector caar cadr call-with-current-continuation call-with-port
   call-with-values call/cc car case cdar cddr cdr ceiling char->integer char-ready? char<=? char<?
   char=? char>=? char>? char? close-input-port close-output-port close-port complex? cond-expand
   cond cons current-error-port current-input-port current-output-port define-record-type
   define-syntax define-values define denominator do dynamic-wind else eof-object? eof-object eq?
   equal? eqv? error-object-irritants error-object-message error-object? error even?
   exact-integer-sqrt exact-integer? exact? exact expt features file-error? floor-quotient
   floor-remainder floor/ floor flush-output-port for-each gcd get-output-bytevector
   get-output-string guard if include-ci include inexact? inexact input-port-open? input-port?
   integer->char integer? lambda lcm length let*-values let* let-syntax let-values let letrec*
   letrec-syntax letrec list->string list->vector list-copy list-ref list-set! list-tail list? list
   make-bytevector make-list make-parameter make-string make-vector map max member memq memv min
   modulo negative? newline not null? number->string number? numerator odd? open-input-bytevector
   open-input-string open-output-bytevector open-output-string or output-port-open? output-port?
   pair? parameterize peek-char peek-u8 port? positive? procedure? quasiquote quote quotient
   raise-continuable raise rational? rationalize read-bytevector! read-bytevector read-char
   read-error? read-line read-string read-u8 real? remainder reverse round set! set-car! set-cdr!
   square string->list string->number string->symbol string->utf8 string->vector string-append
   string-copy! string-copy string-fill! string-for-each string-length string-map string-ref
   string-set! string<=? string<? string=? string>=? string>? string? string substring
   symbol->string symbol=? symbol? syntax-error syntax-rules textual-port? truncate-quotient
   truncate-remainder truncate/ truncate u8-ready? unless unquote-splicing unquote utf8->string
   values vector->list vector->string vector-append vector-copy! vector-copy vector-fill!
   vector-for-each vector-length vector-map vector-ref vector-set! vector? vector when
   with-exception-handler write-bytevector write-char write-string write-u8 zero?
   ;; (scheme case-lambda)
   case-lambda
   ;; (scheme char)
   char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase char-foldcase
   char-lower-case? char-numeric? char-upcase char-upper-case? char-whitespace? digit-value
   string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>? string-downcase string-foldcase
   string-upcase
   ;; (scheme complex)
   angle imag-part magnitude make-polar make-rectangular real-part
   ;; (scheme cxr)
   caaaar caaadr caaar caadar caaddr caadr cadaar cadadr cadar caddar cadddr caddr cdaaar cdaadr
   cdaar cdadar cdaddr cdadr cddaar cddadr cddar cdddar cddddr cdddr
   ;; (scheme eval)
   environment eval
   ;; (scheme file)
   call-with-input-file call-with-output-file delete-file file-exists? open-binary-input-file
   open-binary-output-file open-input-file open-output-file with-input-from-file with-output-to-file
   ;; (scheme inexact)
   acos asin atan cos exp finite? infinite? log nan? sin sqrt tan
   ;; (scheme lazy)
   delay-force delay force make-promise promise?
   ;; (scheme load)
   load
   ;; (scheme process-context)
   command-line emergency-exit exit get-environment-variable get-environment-variables
   ;; (scheme read)
   read
   ;; (scheme repl)
   interaction-environment
   ;; (scheme time)
   current-jiffy current-second jiffies-per-second
   ;; (scheme write)
   display write-shared write-simple write
   ;; (scheme r5rs)
   exact->inexact inexact->exact null-environment scheme-report-environment)
  (import (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme cxr)
          (scheme eval) (scheme file) (scheme inexact) (scheme lazy) (scheme load)
          (scheme process-context) (scheme read) (scheme repl) (scheme time) (scheme write)
          (scheme r5rs)))
