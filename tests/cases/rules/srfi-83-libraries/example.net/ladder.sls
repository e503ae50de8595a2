(library "ladder" "scheme://r6rs" (export ladder) (define ladder 'ladder))
