#!ganz
;;; There are four kinds of include set.

(include-module (add-prefix (scheme char) c:))
