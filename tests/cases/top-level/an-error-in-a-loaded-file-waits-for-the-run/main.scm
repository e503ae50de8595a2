;;; The script could run up to the error, and so it does.

(display "start\n")
(load "broken.ss")
