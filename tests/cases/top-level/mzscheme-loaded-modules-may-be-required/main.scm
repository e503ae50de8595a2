#!mzscheme
;; 5.4: files that declare modules may be loaded in sequence, and those modules then required by
;; name.
(load "a.ss")
(load "b.ss")
(require b)
(write y)
