;;; Chez Scheme's built-in modules. The smaller ones have the very bindings of `scheme`.

(define-library (cargo-scheme chez modules)
  (export scheme (rename scheme |#system|) r5rs r5rs-syntax ieee indirect-export implicit-exports
          top-level-program)
  (import (only (cargo-scheme primitives)
                ... _ %library-as-module begin define-syntax import import-only let module
                syntax-rules values))
  (begin
    (%library-as-module scheme (chezscheme))

    ;; A library's macros may expand into any of its definitions, listed or not.
    (define-syntax indirect-export
      (syntax-rules ()
        ((_ keyword name ...) (module ()))))

    (define-syntax implicit-exports
      (syntax-rules ()
        ((_ on?) (module ()))))

    (define-syntax top-level-program
      (syntax-rules ()
        ((_ (import spec ...) form ...)
         (let () (import-only spec ...) (let () form ... (values))))))

    (define-syntax define-subsets
      (syntax-rules ()
        ((_ (r5rs r5rs-syntax ieee) imports
            (keyword ...) (r5rs-keyword ...) (procedure ...) (r5rs-procedure ...))
         (begin
           (module r5rs (keyword ... r5rs-keyword ... procedure ... r5rs-procedure ...) imports)
           (module r5rs-syntax (keyword ... r5rs-keyword ...) imports)
           (module ieee (keyword ... procedure ...) imports)))))

    (define-subsets (r5rs r5rs-syntax ieee)
      (import (except (rnrs)
                      number->string open-output-file call-with-output-file with-output-to-file)
              (rnrs mutable-pairs)
              (rnrs mutable-strings)
              (rnrs r5rs)
              (only (cargo-scheme primitives) char-ready?)
              (only (cargo-scheme chez numbers) number->string)
              (only (cargo-scheme chez files)
                    open-output-file call-with-output-file with-output-to-file)
              (only (cargo-scheme evaluation) eval)
              (only (cargo-scheme interaction) interaction-environment load))
      (=> and begin case cond define do else if lambda let let* letrec or quasiquote quote set!
       unquote unquote-splicing)
      (... _ define-syntax delay let-syntax letrec-syntax syntax-rules)
      (* + - / < <= = > >= abs acos angle append apply asin assoc assq assv atan boolean? caar cadr
       cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar
       cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
       call-with-current-continuation call-with-input-file call-with-output-file call-with-values
       car cdr ceiling char->integer char-alphabetic? char-ci=? char-ci<? char-ci>? char-ci<=?
       char-ci>=? char-downcase char-lower-case? char-numeric? char-ready? char-upcase
       char-upper-case? char-whitespace? char=? char<? char>? char<=? char>=? char?
       close-input-port close-output-port complex? cons cos current-input-port current-output-port
       denominator display dynamic-wind eof-object? eq? equal? eqv? even? exact? exp expt floor
       for-each gcd imag-part inexact? input-port? integer->char integer? lcm length list
       list->string list->vector list-ref list-tail list? log magnitude make-polar make-rectangular
       make-string make-vector map max member memq memv min modulo negative? newline not null?
       number->string number? numerator odd? open-input-file open-output-file output-port? pair?
       peek-char positive? procedure? quotient rational? rationalize read read-char real-part real?
       remainder reverse round set-car! set-cdr! sin sqrt string string->list string->number
       string->symbol string-append string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
       string-copy string-fill! string-length string-ref string-set! string=? string<? string>?
       string<=? string>=? string? substring symbol->string symbol? tan truncate values vector
       vector->list vector-fill! vector-length vector-ref vector-set! vector? with-input-from-file
       with-output-to-file write write-char zero? exact->inexact inexact->exact)
      (eval interaction-environment load null-environment scheme-report-environment force))))
