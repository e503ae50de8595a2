#!mzscheme
;; 5.2: using a module's variable before its definition raises what using an undefined global does.
(module a mzscheme
  (write (with-handlers ([exn:fail:contract:variable? (lambda (e) 'variable)]
                         [exn:fail? (lambda (e) 'other)]) y))
  (define y 1))
(require a)
