; A macro may not put into run-time code what its own library imported for expand alone.
(library "main" "scheme://r6rs"
  (import "twice")
  (write (twice 21)))
