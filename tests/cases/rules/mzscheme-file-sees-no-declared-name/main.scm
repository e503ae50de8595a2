#!mzscheme
;;; A file knows nothing of the modules that its importer declares.

(module well mzscheme (provide depth) (define depth 9))
(require "bucket.ss")
