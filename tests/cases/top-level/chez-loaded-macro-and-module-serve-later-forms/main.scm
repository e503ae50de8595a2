#!chez7
;; 10.1 and 10.2: forms are expanded one at a time, so a loaded file's macros and modules serve the
;; forms after the load.
(load "tools.ss")
(import shapes)
(write (doubled sides))
