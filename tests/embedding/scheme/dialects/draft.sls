(library "draft" "scheme://r6rs"
  (export cube)
  (define (cube x) (* x x x)))
