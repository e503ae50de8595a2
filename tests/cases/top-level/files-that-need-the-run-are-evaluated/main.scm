;;; A file is left to the run if its macros depend on what earlier forms have done.

(load "generator.ss")
(load "table.ss")
(write (list generated counted))
