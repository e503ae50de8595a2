(library "tiny" "tiny-language"
  (export greeting)
  (name greeting (group 'hello)))
