;;; SRFI 13: strings. It is in parts, so that a program compiles only those that it uses.

(define-library (cargo-scheme srfi 13)
  (export
   ;; Predicates
   string? string-null? string-every string-any
   ;; Constructors and conversions
   make-string string string-tabulate string->list list->string reverse-list->string string-join
   ;; Selection
   string-length string-ref string-copy substring/shared string-copy!
   string-take string-take-right string-drop string-drop-right string-pad string-pad-right
   string-trim string-trim-right string-trim-both
   ;; Modification
   string-set! string-fill!
   ;; Comparison
   string-compare string-compare-ci string= string<> string< string> string<= string>=
   string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>= string-hash string-hash-ci
   ;; Prefixes and suffixes
   string-prefix-length string-suffix-length string-prefix-length-ci string-suffix-length-ci
   string-prefix? string-suffix? string-prefix-ci? string-suffix-ci?
   ;; Searches
   string-index string-index-right string-skip string-skip-right string-count
   string-contains string-contains-ci
   ;; Case
   string-titlecase string-titlecase! string-upcase string-upcase! string-downcase string-downcase!
   ;; Reversing and joining
   string-reverse string-reverse! string-append string-concatenate string-concatenate/shared
   (rename string-append string-append/shared)
   string-concatenate-reverse string-concatenate-reverse/shared
   ;; Folds and maps
   string-map string-map! string-fold string-fold-right string-unfold string-unfold-right
   string-for-each string-for-each-index
   ;; Replicating, replacing and filtering
   xsubstring string-xcopy! string-replace string-tokenize string-filter string-delete
   ;; For writing more such procedures
   string-parse-start+end string-parse-final-start+end let-string-start+end
   check-substring-spec substring-spec-ok?
   make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (import (scheme base)
          (cargo-scheme srfi-13 arguments)
          (cargo-scheme srfi-13 comparison)
          (cargo-scheme srfi-13 folding)
          (only (cargo-scheme primitives) string-hash)
          (cargo-scheme srfi-13 matching)
          (cargo-scheme srfi-13 scans)
          (cargo-scheme srfi-13 slices)
          (cargo-scheme srfi-13 traversals)))
