;;; "scheme://r6rs", the language of SRFI 83: R5RS, and syntax-case as it then was.

(define-library (r6rs)
  (export indirect-export (rename srfi-83:import import) (rename srfi-83:export export)
          (rename syntax->datum syntax-object->datum) (rename datum->syntax datum->syntax-object)
          (rename syntax->list syntax-object->list) identifier-syntax
          syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax identifier?
          bound-identifier=? free-identifier=? datum->syntax syntax->datum generate-temporaries
          make-variable-transformer syntax-violation
          * + - ... / < <= = => > >= _ abs acos and angle append apply asin assoc assq assv atan
          begin boolean? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar
          caaadr caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar
          cddadr cdddar cddddr call-with-current-continuation call-with-input-file
          call-with-output-file call-with-values car case cdr ceiling char->integer
          char-alphabetic? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? char-downcase
          char-lower-case? char-numeric? char-ready? char-upcase char-upper-case? char-whitespace?
          char=? char<? char>? char<=? char>=? char? close-input-port close-output-port complex?
          cond cons cos current-input-port current-output-port define define-syntax delay
          denominator display do dynamic-wind else eof-object? eq? equal? eqv? even? exact? exp
          expt floor for-each force gcd if imag-part inexact? input-port? integer->char integer?
          lambda lcm length let let* let-syntax letrec letrec-syntax list list->string list->vector
          list-ref list-tail list? log magnitude make-polar make-rectangular make-string
          make-vector map max member memq memv min modulo negative? newline not null?
          number->string number? numerator odd? open-input-file open-output-file or output-port?
          pair? peek-char positive? procedure? quasiquote quote quotient rational? rationalize read
          read-char real-part real? remainder reverse round set! set-car! set-cdr! sin sqrt string
          string->list string->number string->symbol string-append string-ci=? string-ci<?
          string-ci>? string-ci<=? string-ci>=? string-copy string-fill! string-length string-ref
          string-set! string=? string<? string>? string<=? string>=? string? substring
          symbol->string symbol? syntax-rules tan truncate unquote unquote-splicing values vector
          vector->list vector-fill! vector-length vector-ref vector-set! vector?
          with-input-from-file with-output-to-file write write-char zero? exact->inexact
          inexact->exact eval interaction-environment load null-environment
          scheme-report-environment)
  (import (scheme r5rs)
          (rnrs syntax-case)
          (only (cargo-scheme chez syntax) syntax->list)
          (only (cargo-scheme primitives) indirect-export srfi-83:import srfi-83:export)
          (only (cargo-scheme r6rs syntax) identifier-syntax)))
