#!mzscheme
;;; A cycle of files is shown whole, through languages and phases.

(require "spring.ss")
