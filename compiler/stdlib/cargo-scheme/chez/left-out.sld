;;; The names of what cargo-scheme leaves out of Chez Scheme. Each is an error that says so. But for a
;;; definition, that waits until it is reached, so that the rest of a library can be used.

(define-library (cargo-scheme chez left-out)
  (export inspect inspect/object make-object-finder compute-composition compute-size object-counts
          debug transcript-on transcript-off transcript-cafe expression-editor fasl-file fasl-read
          fasl-write strip-fasl-file make-boot-file make-boot-header compile-file compile-library
          compile-program compile-script compile-port compile-to-file compile-to-port
          compile-whole-library compile-whole-program maybe-compile-file maybe-compile-library
          maybe-compile-program concatenate-object-files load-compiled-from-port visit revisit
          visit-compiled-from-port revisit-compiled-from-port verify-loadability fasl-strip-options
          profile-clear profile-clear-database profile-dump profile-dump-data profile-dump-html
          profile-dump-list profile-line-number-color profile-load-data profile-palette
          profile-query-weight profile-release-counters with-profile-tracker make-cost-center
          cost-center? cost-center-allocation-count cost-center-instruction-count cost-center-time
          reset-cost-center! with-cost-center make-source-table source-table? source-table-cell
          source-table-contains? source-table-delete! source-table-dump source-table-ref
          source-table-set! source-table-size get-source-table! put-source-table profile
          ftype-pointer->sexpr ftype-pointer-address ftype-pointer-ftype ftype-pointer-null?
          ftype-pointer=? define-ftype ftype-&ref ftype-guardian ftype-init-lock! ftype-lock!
          ftype-locked-decr! ftype-locked-incr! ftype-pointer? ftype-ref ftype-set! ftype-sizeof
          ftype-spin-lock! ftype-unlock! make-ftype-pointer port-input-buffer port-input-count
          port-input-index port-input-size port-output-buffer port-output-count port-output-index
          port-output-size binary-port-input-buffer binary-port-input-count binary-port-input-index
          binary-port-input-size binary-port-output-buffer binary-port-output-count
          binary-port-output-index binary-port-output-size textual-port-input-buffer
          textual-port-input-count textual-port-input-index textual-port-input-size
          textual-port-output-buffer textual-port-output-count textual-port-output-index
          textual-port-output-size set-port-input-buffer! set-port-input-index! set-port-input-size!
          set-port-output-buffer! set-port-output-index! set-port-output-size!
          set-binary-port-input-buffer! set-binary-port-input-index! set-binary-port-input-size!
          set-binary-port-output-buffer! set-binary-port-output-index! set-binary-port-output-size!
          set-textual-port-input-buffer! set-textual-port-input-index! set-textual-port-input-size!
          set-textual-port-output-buffer! set-textual-port-output-index!
          set-textual-port-output-size! port-input-empty? port-output-full? make-input-port
          make-output-port make-input/output-port port-handler mark-port-closed! set-port-bol!
          set-port-eof! set-port-nonblocking! bytevector-compress bytevector-uncompress
          port-file-compressed! iconv-codec record-reader library-search-handler
          default-library-search-handler current-make-source-object
          current-locate-source-object-source register-signal-handler)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax refusal
      (syntax-rules ()
        ((_ subject) (string-append "cargo-scheme leaves out " subject))))

    (define (refusing who subject)
      (lambda arguments (assertion-violation who (refusal subject))))

    (define-syntax leave-out
      (syntax-rules ()
        ((_ subject (procedure ...) (keyword ...))
         (begin (define procedure (refusing 'procedure subject))
                ...
                (define-syntax keyword
                  (syntax-rules ()
                    ((_ . operands) ((refusing 'keyword subject)))))
                ...))))

    (define-syntax define-ftype
      (lambda (form) (syntax-violation #f (refusal "ftypes") form)))

    (leave-out "the inspector and the debugger"
      (inspect inspect/object make-object-finder compute-composition compute-size object-counts
       debug transcript-on transcript-off transcript-cafe)
      (expression-editor))

    (leave-out "boot files and fasl files"
      (fasl-file fasl-read fasl-write strip-fasl-file make-boot-file make-boot-header compile-file
       compile-library compile-program compile-script compile-port compile-to-file compile-to-port
       compile-whole-library compile-whole-program maybe-compile-file maybe-compile-library
       maybe-compile-program concatenate-object-files load-compiled-from-port visit revisit
       visit-compiled-from-port revisit-compiled-from-port verify-loadability)
      (fasl-strip-options))

    (leave-out "profiles"
      (profile-clear profile-clear-database profile-dump profile-dump-data profile-dump-html
       profile-dump-list profile-line-number-color profile-load-data profile-palette
       profile-query-weight profile-release-counters with-profile-tracker make-cost-center
       cost-center? cost-center-allocation-count cost-center-instruction-count cost-center-time
       reset-cost-center! with-cost-center make-source-table source-table? source-table-cell
       source-table-contains? source-table-delete! source-table-dump source-table-ref
       source-table-set! source-table-size get-source-table! put-source-table)
      (profile))

    (leave-out "ftypes"
      (ftype-pointer->sexpr ftype-pointer-address ftype-pointer-ftype ftype-pointer-null?
       ftype-pointer=?)
      (ftype-&ref ftype-guardian ftype-init-lock! ftype-lock! ftype-locked-decr!
       ftype-locked-incr! ftype-pointer? ftype-ref ftype-set! ftype-sizeof ftype-spin-lock!
       ftype-unlock! make-ftype-pointer))

    (leave-out "the buffers and handlers of ports"
      (port-input-buffer port-input-count port-input-index port-input-size port-output-buffer
       port-output-count port-output-index port-output-size binary-port-input-buffer
       binary-port-input-count binary-port-input-index binary-port-input-size
       binary-port-output-buffer binary-port-output-count binary-port-output-index
       binary-port-output-size textual-port-input-buffer textual-port-input-count
       textual-port-input-index textual-port-input-size textual-port-output-buffer
       textual-port-output-count textual-port-output-index textual-port-output-size
       set-port-input-buffer! set-port-input-index! set-port-input-size! set-port-output-buffer!
       set-port-output-index! set-port-output-size! set-binary-port-input-buffer!
       set-binary-port-input-index! set-binary-port-input-size! set-binary-port-output-buffer!
       set-binary-port-output-index! set-binary-port-output-size! set-textual-port-input-buffer!
       set-textual-port-input-index! set-textual-port-input-size! set-textual-port-output-buffer!
       set-textual-port-output-index! set-textual-port-output-size! port-input-empty?
       port-output-full? make-input-port make-output-port make-input/output-port port-handler
       mark-port-closed! set-port-bol! set-port-eof! set-port-nonblocking!)
      ())

    (leave-out "compression and iconv"
      (bytevector-compress bytevector-uncompress port-file-compressed! iconv-codec)
      ())

    (leave-out "hooks into the reader, the expander and the system"
      (record-reader library-search-handler default-library-search-handler
       current-make-source-object current-locate-source-object-source register-signal-handler)
      ())))
