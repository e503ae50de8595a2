(library "from-srfi-83" "scheme://r6rs"
  (import "roll")
  (enrol "srfi-83"))
