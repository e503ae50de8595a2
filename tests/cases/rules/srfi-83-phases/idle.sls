(library "idle" "scheme://r6rs"
  (display "idle invoked\n"))
