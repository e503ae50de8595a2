#!mzscheme
;;; A required file holds one declaration.

(require "bucket.ss")
