(library "thin-coat" "scheme://r6rs" (export thin) (define thin "thin coat"))
