(library "roller" "scheme://r6rs" (export roller) (define roller 'roller))
