(define-library (chezscheme)
  (export
   ;; (rnrs)
   * + - ... < <= = => > >= _ abs acos and angle append apply asin assert assertion-violation atan
   begin boolean=? boolean? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
   caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr
   cdddar cddddr call-with-current-continuation call-with-values call/cc car case cdr ceiling
   char->integer char=? char<? char>? char<=? char>=? char? complex? cond cons cos define
   define-syntax denominator div div-and-mod div0 div0-and-mod0 else eq? equal? eqv? even? exact
   exact-integer-sqrt exact? exp expt finite? floor for-each gcd identifier-syntax if imag-part
   inexact inexact? infinite? integer->char integer-valued? integer? lambda lcm length let let*
   let*-values let-values letrec letrec* list list->string list->vector list-ref list-tail list? log
   magnitude make-polar make-rectangular make-string make-vector map max min mod mod0 nan? negative?
   not null? number->string number? numerator odd? or pair? positive? procedure? quasiquote quote
   rational-valued? rational? rationalize real-part real-valued? real? reverse round set! sin sqrt
   string string->list string->number string->symbol string-append string-copy string-for-each
   string-length string-ref string=? string<? string>? string<=? string>=? string? substring
   symbol->string symbol=? symbol? syntax-rules tan truncate unquote unquote-splicing values vector
   vector->list vector-fill! vector-for-each vector-length vector-map vector-ref vector-set! vector?
   zero? / error let-syntax letrec-syntax bytevector->u8-list bytevector-copy bytevector-fill!
   bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector=? bytevector? make-bytevector
   string->utf8 u8-list->bytevector utf8->string bytevector-copy! condition condition?
   simple-conditions condition-predicate condition-accessor define-condition-type &condition
   &message make-message-condition message-condition? condition-message &irritants
   make-irritants-condition irritants-condition? condition-irritants &who make-who-condition
   who-condition? condition-who &warning make-warning warning? &serious make-serious-condition
   serious-condition? &error make-error error? &violation make-violation violation? &assertion
   make-assertion-violation assertion-violation? &non-continuable make-non-continuable-violation
   non-continuable-violation? &implementation-restriction make-implementation-restriction-violation
   implementation-restriction-violation? &lexical make-lexical-violation lexical-violation? &syntax
   make-syntax-violation syntax-violation? syntax-violation-form syntax-violation-subform &undefined
   make-undefined-violation undefined-violation? case-lambda do unless when guard raise
   raise-continuable with-exception-handler &i/o make-i/o-error i/o-error? &i/o-read
   make-i/o-read-error i/o-read-error? &i/o-write make-i/o-write-error i/o-write-error?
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
   port-eof? port? put-bytevector put-char put-datum put-string put-u8 textual-port? file-options
   buffer-mode buffer-mode? latin-1-codec utf-8-codec eol-style native-eol-style error-handling-mode
   make-transcoder native-transcoder transcoder-codec transcoder-eol-style
   transcoder-error-handling-mode bytevector->string string->bytevector port-transcoder
   transcoded-port port-has-port-position? port-position port-has-set-port-position!?
   set-port-position! open-file-input-port open-file-output-port open-file-input/output-port
   open-bytevector-output-port output-port-buffer-mode get-bytevector-some get-bytevector-all
   get-string-n! make-custom-binary-input-port make-custom-textual-input-port
   make-custom-binary-output-port make-custom-textual-output-port
   make-custom-binary-input/output-port make-custom-textual-input/output-port &i/o-decoding
   make-i/o-decoding-error i/o-decoding-error? &i/o-encoding make-i/o-encoding-error
   i/o-encoding-error? i/o-encoding-error-char open-bytevector-input-port open-string-input-port
   close-input-port close-output-port display newline peek-char read read-char write write-char
   call-with-output-file open-output-file with-output-to-file assoc assp assq assv cons* exists
   filter find fold-left fold-right for-all member memp memq memv partition remove remp remq remv
   record-field-mutable? record-rtd record-type-field-names record-type-generative? record-type-name
   record-type-opaque? record-type-parent record-type-sealed? record-type-uid record?
   make-record-constructor-descriptor make-record-type-descriptor record-accessor record-constructor
   record-mutator record-predicate record-type-descriptor? define-record-type fields immutable
   mutable nongenerative opaque parent parent-rtd protocol record-constructor-descriptor
   record-type-descriptor sealed list-sort vector-sort vector-sort! bound-identifier=? datum->syntax
   free-identifier=? generate-temporaries identifier? make-variable-transformer quasisyntax syntax
   syntax->datum syntax-case syntax-violation unsyntax unsyntax-splicing with-syntax
   char-alphabetic? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? char-downcase char-foldcase
   char-general-category char-lower-case? char-title-case? char-titlecase char-upcase
   char-upper-case? char-whitespace? string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
   string-downcase string-foldcase string-titlecase string-upcase char-numeric?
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
   top-level-value define-top-level-value set-top-level-value! (rename eval interpret)
   ;; Modules and macros
   module import import-only alias meta meta-cond fluid-let-syntax include literal-identifier=?
   datum with-implicit syntax->list syntax->vector syntax-error $primitive eval-when
   syntax->annotation make-annotation annotation? annotation-expression annotation-source
   annotation-stripped make-source-object source-object? source-object-sfd source-object-bfp
   source-object-efp source-object-line source-object-column source-file-descriptor
   source-file-descriptor? source-file-descriptor-path source-file-descriptor-checksum
   open-source-file locate-source scheme |#system| r5rs r5rs-syntax ieee define-property
   make-compile-time-value indirect-export (rename syntax->datum syntax-object->datum)
   (rename datum->syntax datum->syntax-object)
   ;; Control and records
   define-values fluid-let rec record-case exclusive-cond pariah critical-section
   with-interrupts-disabled define-record define-structure type-descriptor make-record-type errorf
   assertion-violationf warning warningf display-condition make-parameter parameterize void
   (rename call/cc call/1cc) (rename make-parameter make-thread-parameter)
   ;; Lists
   list-copy make-list atom? enumerate iota last-pair list-head append! reverse! merge subst substq
   substv remove! remq! remv! merge! subst! substq! substv! (rename list-sort sort)
   (rename list-sort sort!) (rename for-all andmap) (rename exists ormap) (rename cons* list*)
   ;; Numbers
   bignum? ratnum? cflonum? nonnegative? nonpositive? isqrt expt-mod conjugate magnitude-squared
   sinh cosh tanh asinh acosh atanh logbit? logbit0 logbit1 logtest logand logior logor logxor
   lognot ash integer-length flonum->fixnum flnonnegative? flnonpositive? decode-float fxquotient
   fx/ fxremainder fxmodulo fxabs fx1+ fx1- fxnonnegative? fxnonpositive? fxsrl fxlogbit? fxlogbit0
   fxlogbit1 fxlogtest fxlogand fxlogior fxlogor fxlogxor fxlognot fxsll fxsra most-positive-fixnum
   most-negative-fixnum random random-seed add1 sub1 (rename add1 1+) (rename sub1 1-)
   (rename sub1 -1+)
   ;; Other data
   box box? unbox set-box! gensym gensym? gensym->unique-string vector-copy bytevector char-
   string-truncate! bytevector-truncate! string-copy! substring-fill! vector-set-fixnum!
   bytevector->s8-list s8-list->bytevector enum-set? fxvector make-fxvector fxvector?
   fxvector-length fxvector-ref fxvector-set! fxvector-fill! fxvector-copy fxvector->list
   list->fxvector record-constructor-descriptor?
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
  (export-yielding
   ;; R6RS's, with more arguments
   exit command-line dynamic-wind delete-file file-exists? open-input-file call-with-input-file
   with-input-from-file standard-input-port standard-output-port standard-error-port utf-16-codec
   fx= fx< fx> fx<= fx>= fl= fl< fl> fl<= fl>=
   ;; R6RS's own
   string-normalize-nfc string-normalize-nfd string-normalize-nfkc string-normalize-nfkd
   (rename < r6rs:<) (rename <= r6rs:<=) (rename = r6rs:=) (rename > r6rs:>) (rename >= r6rs:>=)
   (rename rnrs:call-with-input-file r6rs:call-with-input-file)
   (rename rnrs:call-with-output-file r6rs:call-with-output-file) (rename case r6rs:case)
   (rename char-ci<=? r6rs:char-ci<=?) (rename char-ci<? r6rs:char-ci<?)
   (rename char-ci=? r6rs:char-ci=?) (rename char-ci>=? r6rs:char-ci>=?)
   (rename char-ci>? r6rs:char-ci>?) (rename char<=? r6rs:char<=?) (rename char<? r6rs:char<?)
   (rename char=? r6rs:char=?) (rename char>=? r6rs:char>=?) (rename char>? r6rs:char>?)
   (rename rnrs:command-line r6rs:command-line) (rename current-error-port r6rs:current-error-port)
   (rename current-input-port r6rs:current-input-port)
   (rename current-output-port r6rs:current-output-port) (rename rnrs:delete-file r6rs:delete-file)
   (rename rnrs:dynamic-wind r6rs:dynamic-wind) (rename eval r6rs:eval) (rename rnrs:exit r6rs:exit)
   (rename rnrs:file-exists? r6rs:file-exists?) (rename flush-output-port r6rs:flush-output-port)
   (rename rnrs:fx* r6rs:fx*) (rename rnrs:fx+ r6rs:fx+) (rename rnrs:fx- r6rs:fx-)
   (rename hashtable-entries r6rs:hashtable-entries) (rename hashtable-keys r6rs:hashtable-keys)
   (rename rnrs:number->string r6rs:number->string)
   (rename rnrs:open-input-file r6rs:open-input-file)
   (rename rnrs:open-output-file r6rs:open-output-file)
   (rename rnrs:record-constructor r6rs:record-constructor) (rename rnrs:record? r6rs:record?)
   (rename rnrs:standard-error-port r6rs:standard-error-port)
   (rename rnrs:standard-input-port r6rs:standard-input-port)
   (rename rnrs:standard-output-port r6rs:standard-output-port)
   (rename string->number r6rs:string->number) (rename string-ci<=? r6rs:string-ci<=?)
   (rename string-ci<? r6rs:string-ci<?) (rename string-ci=? r6rs:string-ci=?)
   (rename string-ci>=? r6rs:string-ci>=?) (rename string-ci>? r6rs:string-ci>?)
   (rename string<=? r6rs:string<=?) (rename string<? r6rs:string<?) (rename string=? r6rs:string=?)
   (rename string>=? r6rs:string>=?) (rename string>? r6rs:string>?)
   (rename syntax-rules r6rs:syntax-rules) (rename rnrs:utf-16-codec r6rs:utf-16-codec)
   (rename rnrs:with-input-from-file r6rs:with-input-from-file)
   (rename rnrs:with-output-to-file r6rs:with-output-to-file)
   ;; Modules, macros and evaluation
   implicit-exports top-level-program expand sc-expand expand/optimize current-expand compile
   current-eval environment-symbols environment-mutable? top-level-mutable? top-level-syntax?
   top-level-syntax define-top-level-syntax oblist apropos-list apropos library-list library-exports
   library-version library-requirements library-requirements-options library-object-filename
   invoke-library load-program load-library new-cafe waiter-prompt-string waiter-prompt-and-read
   default-prompt-and-read waiter-write locate-source-object-source make-source-file-descriptor
   annotation-options annotation-option-set with-source-path read-token get-datum/annotations
   extend-syntax export
   ;; Control
   set-timer timer-interrupt-handler make-engine engine-block engine-return disable-interrupts
   enable-interrupts exit-handler reset reset-handler abort abort-handler break break-handler
   base-exception-handler default-exception-handler create-exception-state current-exception-state
   &format make-format-condition format-condition? &source make-source-condition source-condition?
   source-condition-form &continuation make-continuation-condition continuation-condition?
   condition-continuation trace-do trace untrace
   ;; Threads
   fork-thread thread? get-thread-id thread-join make-mutex mutex? mutex-name mutex-acquire
   mutex-release with-mutex make-condition thread-condition? condition-name condition-wait
   condition-signal condition-broadcast
   ;; Data
   char-name gensym-prefix gensym-count procedure-arity-mask virtual-register set-virtual-register!
   virtual-register-count case-sensitive mutable-vector? immutable-vector? vector->immutable-vector
   mutable-string? immutable-string? string->immutable-string mutable-bytevector?
   immutable-bytevector? bytevector->immutable-bytevector mutable-box? immutable-box? box-immutable
   box-cas! vector-cas! mutable-fxvector? immutable-fxvector? fxvector->immutable-fxvector
   bytevector-u24-ref bytevector-u24-set! bytevector-s24-ref bytevector-s24-set! bytevector-u40-ref
   bytevector-u40-set! bytevector-s40-ref bytevector-s40-set! bytevector-u48-ref bytevector-u48-set!
   bytevector-s48-ref bytevector-s48-set! bytevector-u56-ref bytevector-u56-set! bytevector-s56-ref
   bytevector-s56-set! fllp fl-make-rectangular cfl-real-part cfl-imag-part cfl-conjugate
   cfl-magnitude-squared cfl+ cfl- cfl* cfl/ cfl= record-writer record-type-equal-procedure
   record-type-hash-procedure record-equal-procedure record-hash-procedure
   default-record-equal-procedure default-record-hash-procedure csv7:record-field-accessible?
   csv7:record-field-accessor csv7:record-field-mutator csv7:record-type-field-decls
   csv7:record-type-symbol csv7:record-field-mutable? csv7:record-type-descriptor
   csv7:record-type-field-names csv7:record-type-name
   ;; Input and output
   print-length print-level print-radix print-precision print-vector-length pretty-maximum-lines
   pretty-format pretty-file get-mode file-access-time file-modification-time file-change-time
   open-input-output-file port-name set-port-name! file-port? port-file-descriptor file-position
   port-has-port-length? port-length file-length port-has-set-port-length!? set-port-length!
   truncate-port truncate-file port-has-port-nonblocking?? port-has-set-port-nonblocking!?
   port-nonblocking? open-fd-input-port open-fd-output-port open-fd-input/output-port
   current-transcoder transcoder? utf-16be-codec utf-16le-codec unread-char unget-char unget-u8
   input-port-ready? clear-input-port clear-output-port get-string-some get-string-some!
   get-bytevector-some! put-string-some put-bytevector-some block-read block-write
   ;; The system
   collect-rendezvous collect-request-handler make-guardian guardian? unregister-guardian
   lock-object unlock-object locked-object? initial-bytes-allocated current-memory-bytes
   maximum-memory-bytes reset-maximum-memory-bytes! set-sstats-cpu! set-sstats-real!
   set-sstats-bytes! set-sstats-gc-count! set-sstats-gc-cpu! set-sstats-gc-real!
   set-sstats-gc-bytes! date-dst? date-zone-name load-shared-object foreign-entry? foreign-entry
   foreign-address-name remove-foreign-entry foreign-procedure foreign-callable
   foreign-callable-entry-point foreign-callable-code-object chmod putenv foreign-alloc foreign-free
   foreign-ref foreign-set! foreign-sizeof process open-process-ports
   ;; Switches that change nothing
   compile-file-message compile-imported-libraries compile-interpret-simple
   enable-cross-library-optimization generate-allocation-counts generate-covin-files
   generate-inspector-information generate-instruction-counts generate-interrupt-trap
   generate-procedure-source-information generate-profile-forms generate-wpo-files import-notify
   internal-defines-as-letrec* require-nongenerative-clause self-evaluating-vectors
   undefined-variable-warnings fasl-compressed collect-notify enable-object-counts
   debug-on-exception suppress-greeting print-char-name print-extended-identifiers print-record
   print-unicode commonization-level cp0-effort-limit cp0-outer-unroll-limit cp0-score-limit
   collect-generation-radix collect-trip-bytes release-minimum-generation custom-port-buffer-size
   file-buffer-size run-cp0 compile-library-handler compile-program-handler
   keyboard-interrupt-handler scheme-start scheme-script scheme-program compile-profile subset-mode
   expand-output expand/optimize-output eval-syntax-expanders-when heap-reserve-ratio
   compress-format compress-level debug-condition library-extensions
   ;; What is left out
   inspect inspect/object make-object-finder compute-composition compute-size object-counts debug
   transcript-on transcript-off transcript-cafe expression-editor fasl-file fasl-read fasl-write
   strip-fasl-file make-boot-file make-boot-header compile-file compile-library compile-program
   compile-script compile-port compile-to-file compile-to-port compile-whole-library
   compile-whole-program maybe-compile-file maybe-compile-library maybe-compile-program
   concatenate-object-files load-compiled-from-port visit revisit visit-compiled-from-port
   revisit-compiled-from-port verify-loadability fasl-strip-options profile-clear
   profile-clear-database profile-dump profile-dump-data profile-dump-html profile-dump-list
   profile-line-number-color profile-load-data profile-palette profile-query-weight
   profile-release-counters with-profile-tracker make-cost-center cost-center?
   cost-center-allocation-count cost-center-instruction-count cost-center-time reset-cost-center!
   with-cost-center make-source-table source-table? source-table-cell source-table-contains?
   source-table-delete! source-table-dump source-table-ref source-table-set! source-table-size
   get-source-table! put-source-table profile ftype-pointer->sexpr ftype-pointer-address
   ftype-pointer-ftype ftype-pointer-null? ftype-pointer=? define-ftype ftype-&ref ftype-guardian
   ftype-init-lock! ftype-lock! ftype-locked-decr! ftype-locked-incr! ftype-pointer? ftype-ref
   ftype-set! ftype-sizeof ftype-spin-lock! ftype-unlock! make-ftype-pointer port-input-buffer
   port-input-count port-input-index port-input-size port-output-buffer port-output-count
   port-output-index port-output-size binary-port-input-buffer binary-port-input-count
   binary-port-input-index binary-port-input-size binary-port-output-buffer binary-port-output-count
   binary-port-output-index binary-port-output-size textual-port-input-buffer
   textual-port-input-count textual-port-input-index textual-port-input-size
   textual-port-output-buffer textual-port-output-count textual-port-output-index
   textual-port-output-size set-port-input-buffer! set-port-input-index! set-port-input-size!
   set-port-output-buffer! set-port-output-index! set-port-output-size!
   set-binary-port-input-buffer! set-binary-port-input-index! set-binary-port-input-size!
   set-binary-port-output-buffer! set-binary-port-output-index! set-binary-port-output-size!
   set-textual-port-input-buffer! set-textual-port-input-index! set-textual-port-input-size!
   set-textual-port-output-buffer! set-textual-port-output-index! set-textual-port-output-size!
   port-input-empty? port-output-full? make-input-port make-output-port make-input/output-port
   port-handler mark-port-closed! set-port-bol! set-port-eof! set-port-nonblocking!
   bytevector-compress bytevector-uncompress port-file-compressed! iconv-codec record-reader
   library-search-handler default-library-search-handler current-make-source-object
   current-locate-source-object-source register-signal-handler)
  (import (except (rnrs)
                  call-with-input-file call-with-output-file command-line delete-file dynamic-wind
                  exit file-exists? fx* fx+ fx- number->string open-input-file open-output-file
                  record-constructor record? standard-error-port standard-input-port
                  standard-output-port utf-16-codec with-input-from-file with-output-to-file)
          (prefix (rnrs) rnrs:)
          (rnrs mutable-pairs)
          (rnrs mutable-strings)
          (rnrs r5rs)
          (only (cargo-scheme primitives)
                alias box box? bwp-object? bytes-deallocated bytevector char-ready? chmod
                collections define-property define-values delete-directory directory-list
                ephemeron-cons ephemeron-pair? export file-directory? file-regular?
                file-symbolic-link? fluid-let-syntax foreign-alloc foreign-free foreign-ref
                foreign-set! foreign-sizeof gensym gensym->unique-string gensym? get-output-string
                get-process-id import import-only include list-copy literal-identifier=?
                make-compile-time-value make-list meta meta-cond mkdir module open-input-string
                open-output-string putenv rename-file set-box! system unbox vector-copy weak-cons
                weak-pair?)
          (only (cargo-scheme control) make-parameter parameterize)
          (cargo-scheme chez annotations)
          (cargo-scheme chez bytevectors)
          (cargo-scheme chez cafe)
          (cargo-scheme chez comparisons)
          (cargo-scheme chez conditions)
          (cargo-scheme chez control)
          (cargo-scheme chez data)
          (cargo-scheme chez dates)
          (cargo-scheme chez devices)
          (cargo-scheme chez engines)
          (cargo-scheme chez errors)
          (cargo-scheme chez everyday)
          (cargo-scheme chez extend-syntax)
          (cargo-scheme chez files)
          (cargo-scheme chez fixnums)
          (cargo-scheme chez flonums)
          (cargo-scheme chez foreign)
          (cargo-scheme chez fxvectors)
          (cargo-scheme chez handlers)
          (cargo-scheme chez immutable)
          (cargo-scheme chez interrupts)
          (cargo-scheme chez left-out)
          (cargo-scheme chez lists)
          (cargo-scheme chez modules)
          (cargo-scheme chez numbers)
          (cargo-scheme chez paths)
          (cargo-scheme chez ports)
          (cargo-scheme chez pretty)
          (cargo-scheme chez printing)
          (cargo-scheme chez processes)
          (cargo-scheme chez random)
          (cargo-scheme chez record-writers)
          (cargo-scheme chez records)
          (cargo-scheme chez reflection)
          (cargo-scheme chez source-reader)
          (cargo-scheme chez statistics)
          (cargo-scheme chez storage)
          (cargo-scheme chez switches)
          (cargo-scheme chez syntax)
          (cargo-scheme chez system)
          (cargo-scheme chez tables)
          (cargo-scheme chez threads)
          (cargo-scheme chez time)
          (cargo-scheme chez trace)
          (except (cargo-scheme chez equality) equal? equal-hash member assoc remove)
          (prefix (cargo-scheme chezscheme csv7) csv7:)
          (except (cargo-scheme evaluation) copy-environment)
          (cargo-scheme interaction)
          (cargo-scheme format)
          (cargo-scheme hashtables)
          (cargo-scheme settings)))
