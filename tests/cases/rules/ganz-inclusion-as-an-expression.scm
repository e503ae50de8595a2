#!ganz
;;; An inclusion stands where a definition may.

(display (include-module (scheme char)))
