;;; The script needs the macro, so the file cannot be left to the run.

(load "broken.ss")
(write (one))
