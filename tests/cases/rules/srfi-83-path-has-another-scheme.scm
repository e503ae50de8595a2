;;; Only `scheme:` paths lead to files.

(library "main" "scheme://r6rs" (import "ftp://example.org/tools"))
