#!r6rs
;;; Parameters, under the name that the other R6RS systems give them.

(library (srfi :39)
  (export make-parameter parameterize)
  (import (only (chezscheme) make-parameter parameterize)))
