#!mzscheme
;;; A required file is a declaration, and is not run to find that out.

(require "notes.ss")
