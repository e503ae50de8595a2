;;; The language `mzscheme`. A module cannot define a name that its language exports, so this holds
;;; no name that MzScheme lacked, but for the keywords that patterns match in every dialect. A name
;;; that is added goes under `export-yielding`, where it gives way to a module's own.

(define-library (mzscheme)
  (export
   ;; R5RS
   * + - ... / < <= = => > >= _ abs acos and angle append apply asin assoc assq assv atan begin
   boolean? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr
   caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar
   cddddr call-with-current-continuation call-with-values car case cdr ceiling char->integer
   char-alphabetic? char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? char-downcase
   char-lower-case? char-numeric? char-ready? char-upcase char-upper-case? char-whitespace? char=?
   char<? char>? char<=? char>=? char? close-input-port close-output-port complex? cond cons cos
   current-input-port current-output-port define define-syntax delay denominator display do
   dynamic-wind else eof-object? eq? equal? eqv? even? exact->inexact exact? exp expt floor
   for-each force gcd if imag-part inexact->exact inexact? input-port? integer->char integer?
   lambda lcm length let let* let-syntax letrec letrec-syntax list list->string list->vector
   list-ref list-tail list? log magnitude make-polar make-rectangular make-string make-vector map
   max member memq memv min modulo negative? newline not null? number->string number? numerator
   odd? or output-port? pair? peek-char positive? procedure? quasiquote quote quotient rational?
   rationalize read read-char real-part real? remainder reverse round set! set-car! set-cdr! sin
   sqrt string string->list string->number string->symbol string-append string-ci=? string-ci<?
   string-ci>? string-ci<=? string-ci>=? string-copy string-fill! string-length string-ref
   string-set! string=? string<? string>? string<=? string>=? string? substring symbol->string
   symbol? syntax-rules tan truncate unquote unquote-splicing values vector vector->list
   vector-fill! vector-length vector-ref vector-set! vector? write write-char zero? eval
   interaction-environment null-environment scheme-report-environment
   ;; Modules
   (rename mzscheme:module module) require require-for-syntax require-for-template provide
   |#%module-begin| |#%plain-module-begin| |#%app| |#%datum| |#%top|
   compile-enforce-module-constants current-module-name-resolver dynamic-require
   dynamic-require-for-syntax
   ;; Macros
   begin-for-syntax define-for-syntax syntax-case with-syntax syntax quasisyntax unsyntax
   unsyntax-splicing syntax/loc quasisyntax/loc quote-syntax syntax? syntax-e syntax->list
   datum->syntax-object (rename syntax->datum syntax-object->datum) generate-temporaries
   identifier? bound-identifier=? free-identifier=? (rename free-identifier=? module-identifier=?)
   (rename make-variable-transformer make-set!-transformer) raise-syntax-error
   ;; Binding and control
   define-values let-values let*-values letrec-values case-lambda when unless begin0 fluid-let
   make-parameter parameterize call/cc let/cc (rename call/cc call/ec) (rename let/cc let/ec)
   (rename call/cc call-with-escape-continuation) exit
   ;; Exceptions
   with-handlers raise error raise-type-error exn? exn-message exn:fail? exn:fail:contract?
   exn:fail:contract:variable? exn:fail:syntax? exn:fail:read? exn:fail:filesystem?
   ;; Data
   define-struct struct-type? void void? null box box? unbox set-box! add1 sub1
   (rename for-all andmap) (rename exists ormap) (rename cons* list*) bitwise-and bitwise-ior
   bitwise-xor bitwise-not (rename bitwise-arithmetic-shift arithmetic-shift) string-upcase
   string-downcase string-copy! make-hash-table hash-table? hash-table-get hash-table-put!
   hash-table-remove! hash-table-count hash-table-map hash-table-for-each
   ;; Ports and files
   eof port? read-line write-string current-error-port open-input-string
   open-output-string get-output-string (rename flush-output-port flush-output) path? path->string
   string->path build-path)
  (export-yielding
   ;; Namespaces and loading
   load make-namespace namespace? current-namespace module->namespace namespace-attach-module
   namespace-require namespace-require/copy namespace-require/expansion-time
   namespace-transformer-require namespace-variable-value namespace-set-variable-value!
   namespace-mapped-symbols namespace-symbol->identifier namespace-syntax-introduce
   current-module-name-prefix load/use-compiled load-relative load/cd current-load
   current-load/use-compiled current-eval current-code-inspector read-case-sensitive
   read-square-bracket-as-paren read-curly-brace-as-paren read-accept-box read-accept-bar-quote
   read-accept-graph read-decimal-as-inexact read-accept-dot read-accept-quasiquote
   read-accept-compiled read-accept-reader
   ;; Macros
   syntax-case* check-duplicate-identifier syntax-property syntax-property-symbol-keys
   syntax-track-origin syntax-recertify syntax-source syntax-line syntax-column syntax-span
   syntax-position syntax-source-module syntax-original? make-syntax-introducer define-syntaxes
   define-values-for-syntax let-syntaxes letrec-syntaxes letrec-syntaxes+values
   make-rename-transformer rename-transformer? rename-transformer-target set!-transformer?
   set!-transformer-procedure syntax-local-value syntax-local-name syntax-local-context
   syntax-local-introduce syntax-local-get-shadower syntax-local-lift-expression
   syntax-local-certifier syntax-local-make-definition-context syntax-local-bind-syntaxes
   syntax-transforming? local-expand identifier-binding
   (rename free-identifier=? module-transformer-identifier=?)
   (rename free-identifier=? module-template-identifier=?) syntax-graph? module-path-index?
   module-path-index-split read-syntax port-count-lines!
   ;; Structures and procedures
   (rename lambda λ) let-struct make-struct-type make-struct-field-accessor
   make-struct-field-mutator make-struct-type-property struct-type-property? struct? struct-info
   struct->vector make-inspector inspector? current-inspector procedure-arity
   procedure-arity-includes? object-name arity-at-least make-arity-at-least struct:arity-at-least
   arity-at-least? arity-at-least-value (rename %parameter? parameter?) promise?
   ;; Exceptions
   raise-mismatch-error raise-user-error exn-continuation-marks current-continuation-marks
   continuation-mark-set? exn make-exn struct:exn exn:fail make-exn:fail struct:exn:fail
   exn:fail:contract make-exn:fail:contract struct:exn:fail:contract exn:fail:contract:arity
   make-exn:fail:contract:arity struct:exn:fail:contract:arity exn:fail:contract:arity?
   exn:fail:contract:variable make-exn:fail:contract:variable struct:exn:fail:contract:variable
   exn:fail:contract:variable-id exn:fail:syntax make-exn:fail:syntax struct:exn:fail:syntax
   exn:fail:read make-exn:fail:read struct:exn:fail:read exn:fail:filesystem
   make-exn:fail:filesystem struct:exn:fail:filesystem exn:fail:filesystem:exists
   make-exn:fail:filesystem:exists struct:exn:fail:filesystem:exists exn:fail:filesystem:exists?
   exn:fail:unsupported make-exn:fail:unsupported struct:exn:fail:unsupported exn:fail:unsupported?
   exn:fail:user make-exn:fail:user struct:exn:fail:user exn:fail:user? srcloc make-srcloc
   struct:srcloc srcloc? srcloc-source srcloc-line srcloc-column srcloc-position srcloc-span
   prop:exn:srclocs exn:srclocs? exn:srclocs-accessor
   ;; Data
   set!-values parameterize* gensym string->uninterned-symbol immutable? keyword<? make-weak-box
   weak-box? weak-box-value make-immutable-hash-table hash-table-copy bytes bytes? bytes-length
   bytes-ref bytes-set! bytes-copy subbytes bytes-copy! bytes-fill! bytes-append bytes=?
   bytes->list list->bytes bytes->immutable-bytes make-bytes byte? bytes->string/utf-8
   string->bytes/utf-8 string-utf-8-length read-byte peek-byte write-byte read-bytes read-bytes!
   write-bytes open-input-bytes open-output-bytes get-output-bytes keyword? keyword->string
   string->keyword append! reverse! fixnum? random (rename cons cons-immutable)
   (rename list list-immutable) (rename cons* list*-immutable) (rename vector vector-immutable)
   (rename box box-immutable) (rename string-copy string->immutable-string)
   ;; Regular expressions
   regexp pregexp byte-regexp byte-pregexp regexp? pregexp? byte-regexp? byte-pregexp? regexp-match
   regexp-match? regexp-match-positions regexp-match-peek regexp-match-peek-positions
   regexp-match-peek-immediate regexp-match-peek-positions-immediate regexp-replace regexp-replace*
   ;; Threads
   thread thread? current-thread thread-wait thread-running? thread-dead? kill-thread sleep
   make-semaphore semaphore? semaphore-post semaphore-wait semaphore-try-wait? call-with-semaphore
   make-channel channel? channel-get channel-try-get channel-put evt? sync sync/timeout choice-evt
   wrap-evt handle-evt guard-evt alarm-evt always-evt never-evt channel-put-evt thread-dead-evt
   ;; Ports and the system
   format printf fprintf file-or-directory-modify-seconds
   path-string? path->bytes bytes->path split-path absolute-path? complete-path? relative-path?
   path->complete-path simplify-path path-replace-suffix current-directory
   current-load-relative-directory directory-exists? link-exists? make-directory delete-directory
   directory-list rename-file-or-directory copy-file file-size collection-path system-type
   current-command-line-arguments current-seconds current-milliseconds current-inexact-milliseconds
   current-process-milliseconds seconds->date date make-date struct:date date? date-second
   date-minute date-hour date-day date-month date-year date-week-day date-year-day date-dst?
   date-time-zone-offset read-string (rename write print) print-graph getenv time open-input-file
   call-with-input-file with-input-from-file open-output-file call-with-output-file
   with-output-to-file file-exists? delete-file)
  (import (except (scheme r5rs)
                  call-with-input-file call-with-output-file load open-input-file open-output-file
                  with-input-from-file with-output-to-file)
          (only (scheme base)
                call/cc current-error-port define-values flush-output-port get-output-string
                let*-values let-values make-parameter open-input-string open-output-string
                parameterize port? raise read-line read-string string-copy! unless when
                write-string)
          (only (scheme lazy) promise?)
          (only (rnrs)
                bitwise-and bitwise-arithmetic-shift bitwise-ior bitwise-not bitwise-xor case-lambda
                cons* exists exit fixnum? for-all string-downcase string-upcase)
          (rnrs syntax-case)
          (only (chezscheme)
                add1 append! box box? fluid-let getenv print-graph random
                reverse! set-box! sub1 time unbox)
          (only (cargo-scheme primitives)
                |#%app| |#%datum| |#%module-begin| |#%plain-module-begin| |#%top| %parameter?
                begin-for-syntax keyword->string keyword? mzscheme:module provide require
                require-for-syntax require-for-template string->keyword)
          (cargo-scheme mzscheme bytes)
          (cargo-scheme mzscheme code-inspectors)
          (cargo-scheme mzscheme dates)
          (cargo-scheme mzscheme dynamic)
          (cargo-scheme mzscheme everyday)
          (cargo-scheme mzscheme exceptions)
          (cargo-scheme mzscheme files)
          (cargo-scheme mzscheme format)
          (cargo-scheme mzscheme hash-tables)
          (cargo-scheme mzscheme loading)
          (cargo-scheme mzscheme namespaces)
          (cargo-scheme mzscheme paths)
          (cargo-scheme mzscheme procedures)
          (cargo-scheme mzscheme reading)
          (cargo-scheme mzscheme regexps)
          (cargo-scheme mzscheme struct-types)
          (cargo-scheme mzscheme structs)
          (cargo-scheme mzscheme syntax)
          (cargo-scheme mzscheme system)
          (cargo-scheme mzscheme threads)
          (cargo-scheme mzscheme transformers)))
