(library "speller" "scheme://r6rs"
  (import "tally")
  (export spell)
  (define (spell names)
    (apply string-append (map symbol->string (map syntax-object->datum names))))
  (display "speller invoked\n"))
