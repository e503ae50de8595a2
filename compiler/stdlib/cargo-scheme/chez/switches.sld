;;; The parameters that tune Chez Scheme's compiler, collector and console. A program may set and
;;; read them, and they change nothing.

(define-library (cargo-scheme chez switches)
  (export compile-file-message compile-imported-libraries compile-interpret-simple
          enable-cross-library-optimization generate-allocation-counts generate-covin-files
          generate-inspector-information generate-instruction-counts generate-interrupt-trap
          generate-procedure-source-information generate-profile-forms generate-wpo-files
          import-notify internal-defines-as-letrec* require-nongenerative-clause
          self-evaluating-vectors undefined-variable-warnings fasl-compressed collect-notify
          enable-object-counts debug-on-exception suppress-greeting print-char-name
          print-extended-identifiers print-record print-unicode commonization-level cp0-effort-limit
          cp0-outer-unroll-limit cp0-score-limit collect-generation-radix collect-trip-bytes
          release-minimum-generation custom-port-buffer-size file-buffer-size run-cp0
          compile-library-handler compile-program-handler keyboard-interrupt-handler scheme-start
          scheme-script scheme-program compile-profile subset-mode expand-output
          expand/optimize-output eval-syntax-expanders-when heap-reserve-ratio compress-format
          compress-level debug-condition library-extensions)
  (import (cargo-scheme primitives) (cargo-scheme chez parameters))
  (begin
    (define-parameters flag-parameter
      (compile-file-message #t) (compile-imported-libraries #f) (compile-interpret-simple #t)
      (enable-cross-library-optimization #t) (generate-allocation-counts #f)
      (generate-covin-files #f) (generate-inspector-information #t) (generate-instruction-counts #f)
      (generate-interrupt-trap #t) (generate-procedure-source-information #f)
      (generate-profile-forms #t) (generate-wpo-files #f) (import-notify #f)
      (internal-defines-as-letrec* #t) (require-nongenerative-clause #f)
      (self-evaluating-vectors #f) (undefined-variable-warnings #f) (fasl-compressed #t)
      (collect-notify #f) (enable-object-counts #f) (debug-on-exception #f) (suppress-greeting #f)
      (print-char-name #f) (print-extended-identifiers #f) (print-record #t) (print-unicode #t))

    (define-parameters count-parameter
      (commonization-level 0) (cp0-effort-limit 200) (cp0-outer-unroll-limit 0) (cp0-score-limit 20)
      (collect-generation-radix 4) (collect-trip-bytes 8388608) (release-minimum-generation 4)
      (custom-port-buffer-size 128) (file-buffer-size 4096))

    (define (ignore . arguments) (if #f #f))

    (define-parameters procedure-parameter
      (run-cp0 (lambda (cp0 code) (cp0 code))) (compile-library-handler ignore)
      (compile-program-handler ignore) (keyboard-interrupt-handler ignore) (scheme-start ignore)
      (scheme-script ignore) (scheme-program ignore))

    (define (any-parameter who initial) (%make-parameter initial #f))

    (define-parameters any-parameter
      (compile-profile #f) (subset-mode #f) (expand-output #f) (expand/optimize-output #f)
      (eval-syntax-expanders-when '(compile load eval)) (heap-reserve-ratio 0.2)
      (compress-format 'lz4) (compress-level 'medium) (debug-condition #f)
      (library-extensions '((".chezscheme.sls" . ".chezscheme.so") (".ss" . ".so") (".sls" . ".so")
                            (".scm" . ".so") (".sch" . ".so"))))))
