;;; The procedures of the extension `regex`, which is in `runtime/regex/`.

(define-library (cargo-scheme extensions regex)
  (export %compile-sre %compile-perl %group-names %matcher->sre %trie->sre %search %match-whole
          %cut %join %make-regexp %search-sequence %search-port)
  (import (cargo-scheme extension))
  (begin
    (define-extension regex
      %compile-sre %compile-perl %group-names %matcher->sre %trie->sre %search %match-whole
      %cut %join %make-regexp %search-sequence %search-port)))
