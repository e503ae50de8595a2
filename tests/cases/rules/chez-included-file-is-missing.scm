;;; A file to include must exist.

(include "absent.ss")
