(library "tiny-language" "scheme://r6rs"
  (import (only "scheme://r6rs" define list quote))
  (export quote (rename (define name) (list group))))
