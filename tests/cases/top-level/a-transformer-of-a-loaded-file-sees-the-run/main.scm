;;; The transformer reads a table that an expression fills, so the file is evaluated.

(load "table.ss")
(write counted)
