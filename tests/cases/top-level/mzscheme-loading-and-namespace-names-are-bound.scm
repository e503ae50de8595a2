#!mzscheme
;; The names of 5.4.1 and 5.6 to 5.8 are bound, and so is current-load, which holds 5.8's load
;; handler.
(for-each
 (lambda (name)
   (with-handlers ([exn:fail? (lambda (e) (printf "unbound: ~a~n" name))]) (eval name)))
 '(current-module-name-resolver current-module-name-prefix load/use-compiled namespace-attach-module
   module->namespace compile-enforce-module-constants current-code-inspector current-load
   read-case-sensitive read-square-bracket-as-paren read-curly-brace-as-paren read-accept-box
   read-accept-compiled read-accept-bar-quote read-accept-graph read-decimal-as-inexact
   read-accept-dot read-accept-quasiquote read-accept-reader))
(display "done")
