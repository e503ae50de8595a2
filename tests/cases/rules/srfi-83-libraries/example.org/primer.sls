(library "primer" "scheme://r6rs" (export primer) (define primer 'primer))
