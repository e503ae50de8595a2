#!mzscheme
;;; A module is named exactly as its file is.

(require "bucket.ss")
