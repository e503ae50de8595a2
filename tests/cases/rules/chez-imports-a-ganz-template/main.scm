;;; A Ganz module with import identifiers is no library.

(import motor)
