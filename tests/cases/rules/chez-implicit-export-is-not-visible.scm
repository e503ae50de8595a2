;;; A name that is listed for a keyword is not an export.

(module clock ((tick spring))
  (define spring 0)
  (define-syntax tick (identifier-syntax spring)))
(import (only clock spring))
