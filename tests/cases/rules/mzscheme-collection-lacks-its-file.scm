#!mzscheme
;;; `lib` looks in the library directories.

(require (lib "well.ss" "farm"))
