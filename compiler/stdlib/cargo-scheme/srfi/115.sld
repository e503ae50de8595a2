;;; SRFI 115: regular expressions, written as SREs.

(define-library (cargo-scheme srfi 115)
  (export regexp rx regexp? valid-sre? regexp->sre char-set->sre regexp-matches regexp-matches?
          regexp-search regexp-fold regexp-extract regexp-split regexp-partition regexp-replace
          regexp-replace-all regexp-match? regexp-match-count regexp-match-submatch
          regexp-match-submatch-start regexp-match-submatch-end regexp-match->list)
  (import (cargo-scheme regex matches)
          (cargo-scheme regex regexps)
          (cargo-scheme regex replacements)
          (cargo-scheme regex searches)))
