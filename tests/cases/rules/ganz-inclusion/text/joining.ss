#!ganz
(module joining (import separator (include-module (only (scheme cxr) caddr))) (export join)
  (include-module string)
  (define (join names)
    (string-append (text (car names)) separator (text (cadr names)) separator
                   (text (caddr names)))))
