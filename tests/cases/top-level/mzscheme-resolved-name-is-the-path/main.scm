#!mzscheme
;; 5.4.1: the standard resolver names a module by the expanded, simplified and de-suffixed path of
;; its file.
(define name (symbol->string ((current-module-name-resolver) "sub/a.ss" #f #f)))
(write (substring name (max 0 (- (string-length name) 6)) (string-length name)))
