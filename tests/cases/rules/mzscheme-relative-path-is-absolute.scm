#!mzscheme
;;; A string is a relative path.

(require "/well.ss")
