#!ganz
(module string (import) (export text)
  (define text symbol->string))
