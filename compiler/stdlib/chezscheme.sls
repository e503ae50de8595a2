(library (chezscheme)
  (export
   ;; (rnrs)
   * + - ... < <= = => > >= _ abs acos and angle append apply asin assert assertion-violation atan
   begin boolean=? boolean? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
   caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr
   cdddar cddddr call-with-current-continuation call-with-values call/cc car case cdr ceiling
   char->integer char=? char<? char>? char<=? char>=? char? complex? cond cons cos define
   define-syntax denominator div div-and-mod div0 div0-and-mod0 dynamic-wind else eq? equal? eqv?
   even? exact exact-integer-sqrt exact? exp expt finite? floor for-each gcd identifier-syntax if
   imag-part inexact inexact? infinite? integer->char integer-valued? integer? lambda lcm length let
   let* let*-values let-values letrec letrec* list list->string list->vector list-ref list-tail
   list? log magnitude make-polar make-rectangular make-string make-vector map max min mod mod0 nan?
   negative? not null? number->string number? numerator odd? or pair? positive? procedure?
   quasiquote quote rational-valued? rational? rationalize real-part real-valued? real? reverse
   round set! sin sqrt string string->list string->number string->symbol string-append string-copy
   string-for-each string-length string-ref string=? string<? string>? string<=? string>=? string?
   substring symbol->string symbol=? symbol? syntax-rules tan truncate unquote unquote-splicing
   values vector vector->list vector-fill! vector-for-each vector-length vector-map vector-ref
   vector-set! vector? zero? / error let-syntax letrec-syntax bytevector->u8-list bytevector-copy
   bytevector-fill! bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector=? bytevector?
   make-bytevector string->utf8 u8-list->bytevector utf8->string bytevector-copy! condition
   condition? simple-conditions condition-predicate condition-accessor define-condition-type
   &condition &message make-message-condition message-condition? condition-message &irritants
   make-irritants-condition irritants-condition? condition-irritants &who make-who-condition
   who-condition? condition-who &warning make-warning warning? &serious make-serious-condition
   serious-condition? &error make-error error? &violation make-violation violation? &assertion
   make-assertion-violation assertion-violation? &non-continuable make-non-continuable-violation
   non-continuable-violation? &implementation-restriction make-implementation-restriction-violation
   implementation-restriction-violation? &lexical make-lexical-violation lexical-violation? &syntax
   make-syntax-violation syntax-violation? syntax-violation-form syntax-violation-subform &undefined
   make-undefined-violation undefined-violation? case-lambda do unless when guard raise
   raise-continuable with-exception-handler delete-file file-exists? &i/o make-i/o-error i/o-error?
   &i/o-read make-i/o-read-error i/o-read-error? &i/o-write make-i/o-write-error i/o-write-error?
   &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error?
   i/o-error-position &i/o-filename make-i/o-filename-error i/o-filename-error? i/o-error-filename
   &i/o-file-protection make-i/o-file-protection-error i/o-file-protection-error?
   &i/o-file-is-read-only make-i/o-file-is-read-only-error i/o-file-is-read-only-error?
   &i/o-file-already-exists make-i/o-file-already-exists-error i/o-file-already-exists-error?
   &i/o-file-does-not-exist make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?
   &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port binary-port?
   call-with-bytevector-output-port call-with-port call-with-string-output-port close-port
   current-error-port current-input-port current-output-port eof-object eof-object?
   flush-output-port get-bytevector-n get-bytevector-n! get-char get-datum get-line get-string-all
   get-string-n get-u8 input-port? lookahead-char lookahead-u8 open-string-output-port output-port?
   port-eof? port? put-bytevector put-char put-datum put-string put-u8 textual-port?
   file-options buffer-mode buffer-mode? latin-1-codec utf-8-codec utf-16-codec eol-style
   native-eol-style error-handling-mode make-transcoder native-transcoder transcoder-codec
   transcoder-eol-style transcoder-error-handling-mode bytevector->string string->bytevector
   port-transcoder transcoded-port port-has-port-position? port-position
   port-has-set-port-position!? set-port-position! open-file-input-port open-file-output-port
   open-file-input/output-port open-bytevector-output-port standard-input-port standard-output-port
   standard-error-port output-port-buffer-mode get-bytevector-some get-bytevector-all get-string-n!
   make-custom-binary-input-port make-custom-textual-input-port make-custom-binary-output-port
   make-custom-textual-output-port make-custom-binary-input/output-port
   make-custom-textual-input/output-port &i/o-decoding make-i/o-decoding-error i/o-decoding-error?
   &i/o-encoding make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char
   open-bytevector-input-port open-string-input-port call-with-input-file close-input-port
   close-output-port display newline open-input-file peek-char read read-char with-input-from-file
   write write-char call-with-output-file open-output-file with-output-to-file assoc assp assq assv
   cons* exists filter find fold-left fold-right for-all member memp memq memv partition remove remp
   remq remv command-line exit record-field-mutable? record-rtd record-type-field-names
   record-type-generative? record-type-name record-type-opaque? record-type-parent
   record-type-sealed? record-type-uid record? make-record-constructor-descriptor
   make-record-type-descriptor record-accessor record-constructor record-mutator record-predicate
   record-type-descriptor? define-record-type fields immutable mutable nongenerative opaque parent
   parent-rtd protocol record-constructor-descriptor record-type-descriptor sealed list-sort
   vector-sort vector-sort! bound-identifier=? datum->syntax free-identifier=? generate-temporaries
   identifier? make-variable-transformer quasisyntax syntax syntax->datum syntax-case
   syntax-violation unsyntax unsyntax-splicing with-syntax char-alphabetic? char-ci=? char-ci<?
   char-ci>? char-ci<=? char-ci>=? char-downcase char-foldcase char-general-category
   char-lower-case? char-title-case? char-titlecase char-upcase char-upper-case? char-whitespace?
   string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=? string-downcase string-foldcase
   string-titlecase string-upcase char-numeric?
   ;; (rnrs hashtables)
   make-eq-hashtable make-eqv-hashtable make-hashtable hashtable? hashtable-size hashtable-ref
   hashtable-set! hashtable-delete! hashtable-contains? hashtable-update! hashtable-copy
   hashtable-clear! hashtable-keys hashtable-entries hashtable-equivalence-function
   hashtable-hash-function hashtable-mutable? equal-hash string-hash string-ci-hash symbol-hash
   ;; (rnrs arithmetic bitwise)
   bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-if bitwise-bit-count bitwise-length
   bitwise-first-bit-set bitwise-bit-set? bitwise-copy-bit bitwise-bit-field bitwise-copy-bit-field
   bitwise-arithmetic-shift bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right
   bitwise-rotate-bit-field bitwise-reverse-bit-field
   ;; (rnrs arithmetic fixnums)
   fixnum? fixnum-width least-fixnum greatest-fixnum fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive?
   fxnegative? fxodd? fxeven? fxmax fxmin fx+ fx- fx* fxdiv fxmod fxdiv-and-mod fxdiv0 fxmod0
   fxdiv0-and-mod0 fx+/carry fx-/carry fx*/carry fxnot fxand fxior fxxor fxif fxbit-count fxlength
   fxfirst-bit-set fxbit-set? fxcopy-bit fxbit-field fxcopy-bit-field fxarithmetic-shift
   fxarithmetic-shift-left fxarithmetic-shift-right fxrotate-bit-field fxreverse-bit-field
   ;; (rnrs arithmetic flonums)
   flonum? real->flonum fixnum->flonum fl=? fl<? fl>? fl<=? fl>=? flinteger? flzero? flpositive?
   flnegative? flodd? fleven? flfinite? flinfinite? flnan? flmax flmin fl+ fl- fl* fl/ flabs fldiv
   flmod fldiv-and-mod fldiv0 flmod0 fldiv0-and-mod0 flnumerator fldenominator flfloor flceiling
   fltruncate flround flexp fllog flsin flcos fltan flasin flacos flatan flsqrt flexpt
   &no-infinities make-no-infinities-violation no-infinities-violation? &no-nans
   make-no-nans-violation no-nans-violation?
   ;; (rnrs bytevectors)
   endianness native-endianness bytevector-u16-ref bytevector-u16-set! bytevector-s16-ref
   bytevector-s16-set! bytevector-u32-ref bytevector-u32-set! bytevector-s32-ref bytevector-s32-set!
   bytevector-u64-ref bytevector-u64-set! bytevector-s64-ref bytevector-s64-set!
   bytevector-ieee-single-ref bytevector-ieee-single-set! bytevector-ieee-double-ref
   bytevector-ieee-double-set! bytevector-uint-ref bytevector-uint-set! bytevector->uint-list
   uint-list->bytevector bytevector-sint-ref bytevector-sint-set! bytevector->sint-list
   sint-list->bytevector string->utf16 utf16->string string->utf32 utf32->string bytevector-s8-ref
   bytevector-s8-set! bytevector-u16-native-ref bytevector-u16-native-set! bytevector-s16-native-ref
   bytevector-s16-native-set! bytevector-u32-native-ref bytevector-u32-native-set!
   bytevector-s32-native-ref bytevector-s32-native-set! bytevector-u64-native-ref
   bytevector-u64-native-set! bytevector-s64-native-ref bytevector-s64-native-set!
   bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!
   bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!
   ;; (rnrs enums)
   make-enumeration enum-set-universe enum-set-indexer enum-set-constructor enum-set->list
   enum-set-member? enum-set-subset? enum-set=? enum-set-union enum-set-intersection
   enum-set-difference enum-set-complement enum-set-projection define-enumeration
   ;; The libraries of R6RS that (rnrs) leaves out
   set-car! set-cdr! string-set! string-fill! delay force modulo quotient remainder exact->inexact
   inexact->exact
   ;; Evaluation
   eval environment environment? copy-environment interaction-environment null-environment
   scheme-environment scheme-report-environment ieee-environment load top-level-bound?
   top-level-value define-top-level-value set-top-level-value! (rename (eval interpret))
   ;; Modules and macros
   module import import-only alias meta meta-cond fluid-let-syntax include literal-identifier=?
   datum with-implicit syntax->list syntax->vector syntax-error $primitive eval-when
   syntax->annotation make-annotation annotation? annotation-expression annotation-source
   annotation-stripped make-source-object source-object? source-object-sfd source-object-bfp
   source-object-efp source-object-line source-object-column source-file-descriptor
   source-file-descriptor? source-file-descriptor-path source-file-descriptor-checksum
   open-source-file locate-source scheme |#system| r5rs r5rs-syntax ieee define-property
   make-compile-time-value indirect-export
   (rename (syntax->datum syntax-object->datum) (datum->syntax datum->syntax-object))
   ;; Control and records
   define-values fluid-let rec record-case exclusive-cond pariah critical-section
   with-interrupts-disabled define-record define-structure type-descriptor make-record-type errorf
   assertion-violationf warning warningf display-condition make-parameter parameterize void
   (rename (call/cc call/1cc) (make-parameter make-thread-parameter))
   ;; Lists
   list-copy make-list atom? enumerate iota last-pair list-head append! reverse! merge subst substq
   substv remove! remq! remv! merge! subst! substq! substv!
   (rename (list-sort sort) (list-sort sort!) (for-all andmap) (exists ormap) (cons* list*))
   ;; Numbers
   bignum? ratnum? cflonum? nonnegative? nonpositive? isqrt expt-mod conjugate magnitude-squared
   sinh cosh tanh asinh acosh atanh logbit? logbit0 logbit1 logtest logand logior logor logxor
   lognot ash integer-length flonum->fixnum flnonnegative? flnonpositive? decode-float fl= fl< fl>
   fl<= fl>= fxquotient fx/ fxremainder fxmodulo fxabs fx1+ fx1- fxnonnegative? fxnonpositive? fxsrl
   fxlogbit? fxlogbit0 fxlogbit1 fxlogtest fx= fx< fx> fx<= fx>= fxlogand fxlogior fxlogor fxlogxor
   fxlognot fxsll fxsra most-positive-fixnum most-negative-fixnum random random-seed add1 sub1
   (rename (add1 1+) (sub1 1-) (sub1 -1+))
   ;; Other data
   box box? unbox set-box! gensym gensym? gensym->unique-string vector-copy bytevector char-
   string-truncate! bytevector-truncate!
   string-copy! substring-fill! vector-set-fixnum! bytevector->s8-list s8-list->bytevector enum-set?
   fxvector make-fxvector fxvector? fxvector-length fxvector-ref fxvector-set! fxvector-fill!
   fxvector-copy fxvector->list list->fxvector record-constructor-descriptor?
   ;; Hashtables and weak references
   weak-cons weak-pair? ephemeron-cons ephemeron-pair? bwp-object? eq-hashtable? eq-hashtable-ref
   eq-hashtable-set! eq-hashtable-delete! eq-hashtable-contains? eq-hashtable-update!
   eq-hashtable-cell eq-hashtable-weak? eq-hashtable-ephemeron? symbol-hashtable?
   symbol-hashtable-ref symbol-hashtable-set! symbol-hashtable-delete! symbol-hashtable-contains?
   symbol-hashtable-update! symbol-hashtable-cell make-hash-table hash-table? get-hash-table
   put-hash-table! remove-hash-table! hash-table-map hash-table-for-each putprop getprop remprop
   property-list make-weak-eq-hashtable make-weak-eqv-hashtable make-weak-hashtable
   make-ephemeron-eq-hashtable make-ephemeron-eqv-hashtable make-ephemeron-hashtable hashtable-weak?
   hashtable-ephemeron? hashtable-values hashtable-cell hashtable-cells
   ;; Input and output
   open-input-string open-output-string get-output-string char-ready? with-output-to-string
   with-input-from-string fresh-line display-string port-closed? port-bol? print-gensym print-graph
   console-input-port console-output-port console-error-port pretty-print pretty-line-length
   pretty-one-line-limit pretty-initial-indent pretty-standard-indent print-brackets trace-lambda
   trace-case-lambda trace-let trace-define trace-define-syntax trace-output-port trace-print format
   printf fprintf
   ;; The system
   file-directory? file-regular? file-symbolic-link? directory-list mkdir delete-directory
   rename-file get-process-id system collections bytes-allocated bytes-deallocated
   directory-separator directory-separator? path-absolute? path-first path-rest path-last
   path-parent path-extension path-root current-directory cd scheme-version scheme-version-number
   machine-type threaded? petite? interactive? optimize-level debug-level library-directories
   source-directories command-line-arguments collect collect-maximum-generation getenv make-time
   time? time-type time-second time-nanosecond set-time-type! set-time-second! set-time-nanosecond!
   copy-time current-time time=? time<? time<=? time>? time>=? time-difference add-duration
   subtract-duration time-difference! add-duration! subtract-duration! sleep make-date date?
   date-nanosecond date-second date-minute date-hour date-day date-month date-year date-zone-offset
   date-week-day date-year-day current-date time-utc->date date->time-utc date-and-time real-time
   cpu-time statistics make-sstats sstats? sstats-cpu sstats-real sstats-bytes sstats-gc-count
   sstats-gc-cpu sstats-gc-real sstats-gc-bytes sstats-difference sstats-print display-statistics
   time)
  (import (except (rnrs)
                  fx+ fx- fx* number->string open-output-file call-with-output-file
                  with-output-to-file record? record-constructor)
          (rnrs mutable-pairs)
          (rnrs mutable-strings)
          (rnrs r5rs)
          (only (cargo-scheme primitives)
                alias box box? bwp-object? bytes-allocated bytes-deallocated bytevector char-ready?
                collections define-values delete-directory directory-list ephemeron-cons
                ephemeron-pair? file-directory? file-regular? file-symbolic-link? fluid-let-syntax
                gensym gensym->unique-string gensym? get-output-string get-process-id import
                import-only include list-copy literal-identifier=? make-list meta meta-cond mkdir
                module open-input-string open-output-string rename-file set-box! system unbox
                vector-copy weak-cons weak-pair? define-property make-compile-time-value)
          (only (cargo-scheme control) make-parameter parameterize)
          (cargo-scheme chez everyday)
          (cargo-scheme chez syntax)
          (cargo-scheme chez annotations)
          (cargo-scheme chez control)
          (cargo-scheme chez data)
          (cargo-scheme chez errors)
          (cargo-scheme chez fixnums)
          (cargo-scheme chez lists)
          (cargo-scheme chez modules)
          (cargo-scheme chez numbers)
          (cargo-scheme chez paths)
          (cargo-scheme chez ports)
          (cargo-scheme chez pretty)
          (cargo-scheme chez random)
          (cargo-scheme chez records)
          (cargo-scheme chez statistics)
          (cargo-scheme chez system)
          (cargo-scheme chez tables)
          (cargo-scheme chez time)
          (cargo-scheme chez trace)
          (cargo-scheme evaluation)
          (cargo-scheme interaction)
          (cargo-scheme format)
          (cargo-scheme hashtables)
          (cargo-scheme settings)))
