;;; The language `mzscheme`. A module cannot define a name that its language exports, so this holds
;;; no name that MzScheme lacked, but for the keywords that patterns match in every dialect.

(define-library (mzscheme)
  (export
   ;; R5RS
   * + - ... / < <= = => > >= _ abs acos and angle append apply asin assoc assq assv atan begin
   boolean? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar
   caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
   call-with-current-continuation call-with-input-file call-with-output-file call-with-values car
   case cdr ceiling char->integer char-alphabetic? char-ci=? char-ci<? char-ci>? char-ci<=?
   char-ci>=? char-downcase char-lower-case? char-numeric? char-ready? char-upcase char-upper-case?
   char-whitespace? char=? char<? char>? char<=? char>=? char? close-input-port close-output-port
   complex? cond cons cos current-input-port current-output-port define define-syntax delay
   denominator display do dynamic-wind else eof-object? eq? equal? eqv? even? exact->inexact exact?
   exp expt floor for-each force gcd if imag-part inexact->exact inexact? input-port? integer->char
   integer? lambda lcm length let let* let-syntax letrec letrec-syntax list list->string
   list->vector list-ref list-tail list? log magnitude make-polar make-rectangular make-string
   make-vector map max member memq memv min modulo negative? newline not null? number->string
   number? numerator odd? open-input-file open-output-file or output-port? pair? peek-char positive?
   procedure? quasiquote quote quotient rational? rationalize read read-char real-part real?
   remainder reverse round set! set-car! set-cdr! sin sqrt string string->list string->number
   string->symbol string-append string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
   string-copy string-fill! string-length string-ref string-set! string=? string<? string>?
   string<=? string>=? string? substring symbol->string symbol? syntax-rules tan truncate unquote
   unquote-splicing values vector vector->list vector-fill! vector-length vector-ref vector-set!
   vector? with-input-from-file with-output-to-file write write-char zero? eval
   interaction-environment load null-environment scheme-report-environment
   ;; Modules
   (rename mzscheme:module module) require require-for-syntax require-for-template provide
   |#%module-begin| |#%plain-module-begin| |#%app| |#%datum| |#%top|
   compile-enforce-module-constants current-module-name-resolver dynamic-require
   dynamic-require-for-syntax
   ;; Macros
   begin-for-syntax define-for-syntax syntax-case with-syntax syntax quasisyntax unsyntax
   unsyntax-splicing syntax/loc quasisyntax/loc quote-syntax syntax? syntax-e syntax->list
   datum->syntax-object (rename syntax->datum syntax-object->datum) generate-temporaries identifier?
   bound-identifier=? free-identifier=? (rename free-identifier=? module-identifier=?)
   (rename make-variable-transformer make-set!-transformer) raise-syntax-error
   ;; Binding and control
   define-values let-values let*-values letrec-values case-lambda when unless begin0 fluid-let
   make-parameter parameterize call/cc let/cc (rename call/cc call/ec) (rename let/cc let/ec)
   (rename call/cc call-with-escape-continuation) exit
   ;; Exceptions
   with-handlers raise error raise-type-error exn? exn-message exn:fail? exn:fail:contract?
   exn:fail:contract:variable? exn:fail:syntax? exn:fail:read? exn:fail:filesystem?
   ;; Data
   define-struct struct-type? void void? null box box? unbox set-box! gensym add1 sub1
   (rename for-all andmap) (rename exists ormap) (rename cons* list*) bitwise-and bitwise-ior
   bitwise-xor bitwise-not (rename bitwise-arithmetic-shift arithmetic-shift) string-upcase
   string-downcase string-copy! make-hash-table hash-table? hash-table-get hash-table-put!
   hash-table-remove! hash-table-count hash-table-map hash-table-for-each
   ;; Ports and files
   format printf fprintf eof port? read-line write-string current-error-port open-input-string
   open-output-string get-output-string (rename flush-output-port flush-output) file-exists?
   delete-file path? path->string string->path build-path)
  (import (scheme r5rs)
          (only (scheme base)
                call/cc current-error-port define-values flush-output-port get-output-string
                let*-values let-values make-parameter open-input-string open-output-string
                parameterize port? raise read-line string-copy! unless when write-string)
          (only (rnrs)
                bitwise-and bitwise-arithmetic-shift bitwise-ior bitwise-not bitwise-xor case-lambda
                cons* delete-file exists exit file-exists? for-all string-downcase string-upcase)
          (rnrs syntax-case)
          (only (chezscheme)
                add1 box box? fluid-let format fprintf gensym printf set-box! sub1 unbox)
          (only (cargo-scheme primitives)
                |#%app| |#%datum| |#%module-begin| |#%plain-module-begin| |#%top| begin-for-syntax
                mzscheme:module provide require require-for-syntax require-for-template)
          (cargo-scheme mzscheme dynamic)
          (cargo-scheme mzscheme everyday)
          (cargo-scheme mzscheme exceptions)
          (cargo-scheme mzscheme hash-tables)
          (cargo-scheme mzscheme paths)
          (cargo-scheme mzscheme structs)
          (cargo-scheme mzscheme syntax)))
