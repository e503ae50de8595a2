(library "brush" "scheme://r6rs" (export brush) (define brush 'brush))
