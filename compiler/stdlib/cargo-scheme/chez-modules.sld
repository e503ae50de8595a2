;;; Chez Scheme's built-in modules.

(define-library (cargo-scheme chez-modules)
  (export scheme (rename scheme |#system|) r5rs r5rs-syntax ieee indirect-export)
  (import (only (cargo-scheme primitives) %library-as-module ... _ define-syntax import module
                syntax-rules))
  (begin
    ;; A library's macros may expand into any of its definitions, listed or not.
    (define-syntax indirect-export
      (syntax-rules ()
        ((_ keyword name ...) (module ()))))

    (%library-as-module scheme (chezscheme))
    (%library-as-module r5rs (scheme r5rs))

    (module r5rs-syntax
      (... => _ and begin case cond define define-syntax delay do else if lambda let let* let-syntax
       letrec letrec-syntax or quasiquote quote set! syntax-rules unquote unquote-splicing)
      (import r5rs))

    (module ieee
      (* + - / < <= = => > >= abs acos and angle append apply asin assoc assq assv atan begin
       boolean? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr
       caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar
       cddddr call-with-current-continuation call-with-input-file call-with-output-file
       call-with-values car case cdr ceiling char->integer char-alphabetic? char-ci=? char-ci<?
       char-ci>? char-ci<=? char-ci>=? char-downcase char-lower-case? char-numeric? char-ready?
       char-upcase char-upper-case? char-whitespace? char=? char<? char>? char<=? char>=? char?
       close-input-port close-output-port complex? cond cons cos current-input-port
       current-output-port define denominator display do dynamic-wind else eof-object? eq? equal?
       eqv? even? exact? exp expt floor for-each gcd if imag-part inexact? input-port? integer->char
       integer? lambda lcm length let let* letrec list list->string list->vector list-ref list-tail
       list? log magnitude make-polar make-rectangular make-string make-vector map max member memq
       memv min modulo negative? newline not null? number->string number? numerator odd?
       open-input-file open-output-file or output-port? pair? peek-char positive? procedure?
       quasiquote quote quotient rational? rationalize read read-char real-part real? remainder
       reverse round set! set-car! set-cdr! sin sqrt string string->list string->number
       string->symbol string-append string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
       string-copy string-fill! string-length string-ref string-set! string=? string<? string>?
       string<=? string>=? string? substring symbol->string symbol? tan truncate unquote
       unquote-splicing values vector vector->list vector-fill! vector-length vector-ref vector-set!
       vector? with-input-from-file with-output-to-file write write-char zero? exact->inexact
       inexact->exact)
      (import r5rs))))
