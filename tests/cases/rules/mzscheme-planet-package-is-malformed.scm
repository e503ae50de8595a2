#!mzscheme
;;; A package has an owner and a name.

(require (planet "well.ss" ("farmer")))
